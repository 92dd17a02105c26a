package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.LazyModel;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the reader assumes, it says once, however the model is then solved. */
class NotesTest {
  @TempDir Path folder;

  private Network fedBySource() {
    return new Network(folder, 3)
        .species("Source=2 M=0")
        .reaction("Source -> M", "3")
        .reaction("M -> Source", "M");
  }

  @Test
  void aSpeciesThatIsWaitedForButNotReadIsNamed() {
    assertThat(fedBySource().notes()).singleElement().asString().contains(": Source (in r1).");
    assertThat(
            new Network(folder, 3)
                .species("A=1 B=0")
                .reaction("A -> B", "A")
                .reaction("B -> A", "B")
                .notes())
        .isEmpty();
  }

  @Test
  void oneNoteServesManySpecies() {
    Network network = new Network(folder, 3).species("M=0");
    IntStream.range(0, 8)
        .forEach(i -> network.species("S" + i + "=0").reaction("S" + i + " -> M", "1"));
    assertThat(network.notes())
        .filteredOn(note -> note.contains("wait"))
        .singleElement()
        .asString()
        .contains("S4 (in r5) and 3 more.");
  }

  @Test
  void aConstraintIsNotedAndStopsNothing() {
    Network network =
        new Network(folder, 3)
            .species("A=3")
            .reaction("A ->", "A")
            .with("Constraints", "<constraint>" + Network.formula("A >= 2") + "</constraint>");
    assertThat(network.notes()).anyMatch(note -> note.contains("constraints are not checked"));
    network.assertGives("R{\"A\"}=? [ I=1 ]", 3 / Math.E);
  }

  @Test
  void aModelThatIsReadLazilyKeepsItsNotes() {
    List<String> notes = fedBySource().notes();
    LazyModel model = new ModelReader().readLazily(fedBySource().file());
    String property = "P=? [ F=1 M=2 ]";
    assertThat(model.build().notes()).isEqualTo(notes);
    assertThat(Checker.of(model).building().check(property).effort().notes()).containsAll(notes);
    assertThat(Checker.of(model).method(Method.SYMBOLIC).check(property).effort().notes())
        .containsAll(notes);
    assertThat(
            Solver.of(model)
                .method(Method.WINDOW)
                .solve(Horizon.time(1))
                .states()
                .orElseThrow()
                .notes())
        .containsAll(notes);
  }
}
