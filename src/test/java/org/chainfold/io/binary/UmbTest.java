package org.chainfold.io.binary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Containers;
import org.chainfold.testing.Damage;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UmbTest {
  private static final String INDEX =
      """
      {"format-version": 1, "format-revision": 3,
       "transition-system": {"time": "stochastic", "#players": 0, "#states": 3,
         "#initial-states": 1, "#choices": 3, "#branches": 5,
         "branch-probability-type": {"type": "rational"},
         "exit-rate-type": {"type": "double", "size": 64}},
       "annotations": {
         "aps": {"down": {"alias": "Down!", "applies-to": ["states"], "type": {"type": "bool"}}},
         "rewards": {"cost": {"alias": "cost", "applies-to": ["states", "choices", "branches"],
           "type": {"type": "double"}}}},
       "valuations": {"states": {"classes": [{"variables": [
         {"name": "x", "type": {"type": "int", "size": 3}}, {"padding": 3},
         {"name": "n", "type": {"type": "uint", "size": 3}, "offset": 10},
         {"name": "on", "type": {"type": "bool", "size": 1}}, {"padding": 6}]}]}}}
      """;

  @TempDir Path folder;

  private static byte[] longs(long... values) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().put(values);
    return bytes.array();
  }

  private static byte[] doubles(double... values) {
    return longs(Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray());
  }

  private static Map<String, byte[]> members(String index) {
    return new TreeMap<>(
        Map.of(
            "index.json", Containers.utf8(index),
            "choice-to-branches.bin", longs(0, 3, 4, 5),
            "branch-to-target.bin", longs(1, 2, 1, 0, 2),
            "branch-to-probability.bin", longs(1, 4, 1, 2, 1, 4, 1, 1, 1, 1),
            "state-to-exit-rate.bin", doubles(8, 3, 1),
            "state-is-initial.bin", longs(2),
            "annotations/aps/down/states/values.bin", longs(4),
            "annotations/rewards/cost/choices/values.bin", doubles(0, 10, 0),
            "annotations/rewards/cost/branches/values.bin", doubles(1, 0, 5, 1, 7),
            "valuations/states/valuations.bin", new byte[] {7, 0, 64 + 2, 1, 4, 2}));
  }

  private Model read(byte[] bytes) {
    return new ModelReader().read(Fixtures.write(folder, "m.umb", bytes));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "gz", "xz"})
  void readsRatesLabelsValuationsAndRewards(String compression) {
    byte[] tar = Containers.tar(members(INDEX));
    Model model = read(compression.isEmpty() ? tar : Containers.compressed(compression, tar));
    assertThat(model.chain().type()).isEqualTo(ChainType.CTMC);
    assertThat(Fixtures.dense(model.chain().weights())[0]).containsExactly(0, 4, 4);
    assertThat(model.initial()).containsExactly(0, 1, 0);
    assertThat(model.label("Down!").stream()).containsExactly(2);
    assertThat(IntStream.range(0, 3).mapToObj(model::stateName))
        .containsExactly("(x=-1,n=10,on=false)", "(x=2,n=15,on=false)", "(x=-4,n=10,on=true)");
    assertThat(model.reward("cost")).containsExactly(0, 0, 0);
    assertThat(model.withEarnings().reward("cost")).containsExactly(12, 33, 7);
    assertThat(Checker.of(model).check("T=? [ F on ]").value()).isCloseTo(11.0 / 12, within(1e-9));
  }

  @Test
  void aDtmcHasNoExitRates() {
    Model model = read(Containers.tar(members(INDEX.replace("stochastic", "discrete"))));
    assertThat(Fixtures.dense(model.chain().weights()))
        .isDeepEqualTo(new double[][] {{0, .5, .5}, {1, 0, 0}, {0, 0, 1}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          "stochastic"         ~ "urgent-stochastic" ~ Markov automaton
          "#choices": 3        ~ "#choices": 4       ~ MDP
          "rational"           ~ "double-interval"   ~ interval model
          "format-version": 1  ~ "format-version": 2 ~ version 2
          "#branches": 5       ~ "#branches": 6      ~ choice-to-branches.bin
          "#states": 3         ~ "#states": 3e12     ~ --max-states
          "#initial-states": 1 ~ "#initial-states": 2 ~ state-is-initial.bin
          """)
  void refusesByName(String sound, String faulty, String message) {
    assertThatThrownBy(() -> read(Containers.tar(members(INDEX.replace(sound, faulty)))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("m.umb", message);
  }

  @Test
  @Timeout(120)
  void aDamagedFileGivesAModelOrARefusal() {
    Damage.assertSurvived(
        folder, 1500, random -> Damage.archive(members(INDEX), Containers::tar, random));
  }
}
