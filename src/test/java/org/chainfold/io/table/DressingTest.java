package org.chainfold.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.Model;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DressingTest {
  private static final int CASES = Integer.getInteger("cases", 2000);

  @TempDir Path folder;

  @Test
  void aDressedChainIsReadAsItselfOrRefused() {
    int atOnce = 0;
    int byHints = 0;
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < CASES; seed++) {
      Dressing dressing = new Dressing(seed);
      List<String> refusals = new ArrayList<>();

      Model model = null;
      try {
        model =
            dressing.truth().follow(Fixtures.write(folder, "chain.csv", dressing.text()), refusals);
        if (model != null) {
          dressing.truth().check(model);
          for (String decoy : dressing.decoys()) {
            assertThat(String.join(" ", model.notes())).contains(decoy);
          }
        }
      } catch (AssertionError | RuntimeException fault) {
        faults.add("seed " + seed + ", after " + refusals + ":\n" + dressing.text() + fault);
      }
      atOnce += refusals.isEmpty() ? 1 : 0;
      byHints += model != null && !refusals.isEmpty() ? 1 : 0;
    }

    assertThat(faults.stream().limit(3)).isEmpty();
    // Refusing everything would pass the above.
    assertThat(atOnce).isGreaterThan(CASES * 6 / 10);
    assertThat(atOnce + byHints).isGreaterThan(CASES * 98 / 100);
  }
}
