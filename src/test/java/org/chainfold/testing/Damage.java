package org.chainfold.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.SparseMatrix;

/** Damages files at random. Each must give a chain, or a refusal that names it. */
public final class Damage {
  private static final List<String> SCRAPS =
      List.of(
          "",
          "\n",
          " ",
          ",",
          ";",
          "\"",
          "-",
          "0",
          "7",
          "99999999999",
          "1e999",
          "(",
          ")",
          "[",
          ":",
          "/",
          "#",
          "%",
          "\0",
          "x",
          "=",
          ".",
          "\t",
          "'");

  private Damage() {}

  /** A few edits, which in half of the cases keep the length. */
  public static byte[] edited(byte[] bytes, Random random) {
    StringBuilder text = new StringBuilder(new String(bytes, StandardCharsets.ISO_8859_1));
    boolean keepsLength = random.nextBoolean();
    for (int edit = random.nextInt(3); edit >= 0 && text.length() > 0; edit--) {
      int at = random.nextInt(text.length());
      if (keepsLength) {
        text.setCharAt(
            at, (char) (random.nextBoolean() ? '0' + random.nextInt(10) : random.nextInt(256)));
      } else {
        text.replace(
            at,
            at + (random.nextInt(10) == 0 ? 9999 : random.nextInt(4)),
            SCRAPS.get(random.nextInt(SCRAPS.size())));
      }
    }
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  /** An archive that is damaged itself, or is sound but has a damaged or missing member. */
  public static byte[] archive(
      Map<String, byte[]> members, Function<Map<String, byte[]>, byte[]> packer, Random random) {
    if (random.nextInt(4) == 0) {
      return edited(packer.apply(members), random);
    }
    Map<String, byte[]> changed = new LinkedHashMap<>(members);
    changed.compute(
        List.copyOf(members.keySet()).get(random.nextInt(members.size())),
        (name, bytes) -> random.nextInt(20) == 0 ? null : edited(bytes, random));
    return packer.apply(changed);
  }

  /** Reads so many damaged files; -Dcases multiplies their number. */
  public static void assertSurvived(
      Path folder, int usualTrials, Function<Random, byte[]> damaged) {
    int trials = usualTrials * Integer.getInteger("cases", 1);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < trials; trial++) {
      byte[] bytes = damaged.apply(random);
      try {
        SparseMatrix steps =
            new ModelReader()
                .maxStates(20_000)
                .read(Fixtures.write(folder, "m.txt", bytes))
                .chain()
                .stepMatrix();
        assertThat(IntStream.range(0, steps.rows()).mapToDouble(steps::rowSum))
            .allMatch(sum -> Math.abs(sum - 1) < 1e-15);
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageContaining("m.txt").hasMessageNotContaining("Exception");
        refused++;
      } catch (RuntimeException crash) {
        throw new AssertionError(
            "crashed in trial " + trial + " on:\n" + new String(bytes, StandardCharsets.ISO_8859_1),
            crash);
      }
    }
    assertThat(refused).isBetween(trials / 6, trials - 1);
  }
}
