package org.chainfold.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.api.Assertions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.scheduler.TimeLimit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplorerTest {
  private static final int COUNTERS = 6;

  /** Counters in a ring; each rises at a rate set by the next, and pairs fall together. */
  private static String ring(int values, int highest, String more) {
    StringBuilder text = new StringBuilder("ctmc\n");
    for (int i = 0; i < COUNTERS; i++) {
      text.append(
          """
          module m%1$d
            x%1$d : [0..%4$d];
            [] x%1$d < %3$d -> 1 + x%2$d : (x%1$d' = x%1$d + 1);
            [fall%5$d] x%1$d > 0 -> x%1$d : (x%1$d' = x%1$d - 1);
          endmodule
          """
              .formatted(i, (i + 1) % COUNTERS, values - 1, highest, i / 2));
    }
    return text
        + "rewards \"rises\" [] true : 1 + x0; endrewards\nlabel \"odd\" = mod(x2, 2) = 1;\n"
        + more;
  }

  private static Model build(String text, int threads) {
    return new ProgramSpace(
            PrismLanguage.compile(text, Map.of(), null),
            "ring",
            Compute.plain().withThreads(threads))
        .build(new SizeLimits(0));
  }

  // The wide range takes two words a state, and eight values are enough for threads to share.
  @ParameterizedTest
  @CsvSource({"3,2,1", "4,100000,2", "8,7,1", "8,7,3", "8,100000,2"})
  void everyTransitionIsThatOfTheFormula(int values, int highest, int threads) {
    Model model = build(ring(values, highest, ""), threads);
    int states = (int) Math.pow(values, COUNTERS);
    SparseMatrix.Builder builder = SparseMatrix.builder(states, states);
    double[] rises = new double[states];
    BitSet odd = new BitSet();
    int[] unit =
        IntStream.range(0, COUNTERS).map(i -> (int) Math.pow(values, COUNTERS - 1 - i)).toArray();
    int[] x = new int[COUNTERS];
    for (int state = 0; state < states; state++) {
      for (int i = 0; i < COUNTERS; i++) {
        x[i] = state / unit[i] % values;
      }
      for (int i = 0; i < COUNTERS; i++) {
        if (x[i] < values - 1) {
          builder.add(state, state + unit[i], 1 + x[(i + 1) % COUNTERS]);
          rises[state] += (1 + x[(i + 1) % COUNTERS]) * (1 + x[0]);
        }
        if (i % 2 == 0 && x[i] > 0 && x[i + 1] > 0) {
          builder.add(state, state - unit[i] - unit[i + 1], x[i] * x[i + 1]);
        }
      }
      odd.set(state, x[2] % 2 == 1);
    }
    SparseMatrix expected = builder.build();
    SparseMatrix found = model.chain().weights();
    assertThat(Arrays.mismatch(found.startArray(), expected.startArray())).isNegative();
    assertThat(Arrays.mismatch(found.columnArray(), expected.columnArray())).isNegative();
    assertThat(Arrays.mismatch(found.valueArray(), expected.valueArray())).isNegative();
    assertThat(Arrays.mismatch(model.rewardStructures().get(0).ofTransitions(), rises))
        .isNegative();
    assertThat(model.label("odd").equals(odd)).isTrue();
  }

  @Test
  void threadsReportTheFaultThatOneWouldMeetFirst() {
    String text =
        ring(8, 7, "module late y : bool; [] x0+x1+x2+x3+x4+x5 = 28 -> -1 : true; endmodule");
    Throwable alone = Assertions.catchThrowable(() -> build(text, 1));
    assertThat(alone).hasMessageContaining("a weight is -1");
    assertThatThrownBy(() -> build(text, 4)).hasMessage(alone.getMessage());
  }

  @Test
  void buildingInPiecesGivesTheModelOfOneGo() {
    ProgramSpace space =
        new ProgramSpace(
            PrismLanguage.compile(ring(7, 6, ""), Map.of(), null), "ring", Compute.plain());
    Explorer pieces = space.explorer(new SizeLimits(0), Compute.plain());
    int turns = 1;
    while (pieces.states() < 100_000) {
      assertThatThrownBy(() -> TimeLimit.run(() -> true, () -> pieces.finish(new ArrayList<>())))
          .isInstanceOf(TimeLimit.Reached.class);
      turns++;
    }
    assertThat(turns).isGreaterThan(10);
    SparseMatrix whole = space.build(new SizeLimits(0)).chain().weights();
    assertThat(whole.rows()).isEqualTo(7 * 7 * 7 * 7 * 7 * 7);
    SparseMatrix pieced =
        space.model(pieces.finish(new ArrayList<>()), List.of()).chain().weights();
    assertThat(pieced.columnArray()).isEqualTo(whole.columnArray());
    assertThat(pieced.valueArray()).isEqualTo(whole.valueArray());
  }

  @Test
  void actionWithTooManyMovesToRememberKeepsThemAll() {
    StringBuilder text = new StringBuilder("dtmc\n");
    for (int i = 0; i < 9; i++) {
      text.append(
          "module m%1$d b%1$d : bool; [toss] true -> 0.5 : (b%1$d'=true) + 0.5 : (b%1$d'=false); endmodule\n"
              .formatted(i));
    }
    SparseMatrix weights = build(text.toString(), 1).chain().weights();
    assertThat(weights.entries()).isEqualTo(512 * 512);
    assertThat(Arrays.stream(weights.valueArray()).distinct().toArray()).containsExactly(1.0 / 512);
  }

  @Test
  void limitThatIsPassedWithinAWideStepIsOneOfSize() {
    StringBuilder text = new StringBuilder("dtmc\n");
    for (int i = 0; i < 11; i++) {
      text.append(
          "module m%1$d b%1$d : bool; [toss] true -> 0.5 : (b%1$d'=true) + 0.5 : (b%1$d'=false); endmodule\n"
              .formatted(i));
    }
    Program program = PrismLanguage.compile(text + "init true endinit", Map.of(), null);
    Explorer explorer =
        new ProgramSpace(program, "coins", Compute.plain())
            .explorer(new SizeLimits(100), Compute.plain());
    assertThatThrownBy(() -> explorer.finish(new ArrayList<>()))
        .isInstanceOfSatisfying(
            InputException.class, fault -> assertThat(fault.isTooLarge()).isTrue());
  }
}
