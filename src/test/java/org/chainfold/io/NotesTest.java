package org.chainfold.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds for many phases, columns or files is said once. A bar is a line break. */
class NotesTest {
  @TempDir Path folder;

  private Path file(String name, String text) {
    return Fixtures.write(
        folder, name, text.replace('|', '\n').getBytes(Charset.forName("windows-1252")));
  }

  private static String only(List<String> notes, String words) {
    List<String> found = notes.stream().filter(note -> note.contains(words)).toList();
    assertThat(found).as("notes with %s", words).hasSize(1);
    return found.get(0);
  }

  @Test
  void phasesShareANoteWithTheirWorstFigure() {
    Path list =
        file(
            "m.csv",
            "age,from,to,p|0,a,a,.4999|0,a,b,.5|1,a,a,.499|1,a,b,.5|1,b,c,1|2,a,a,.49998|2,a,b,.5");
    List<String> notes = new ModelReader().phases("age").read(list).notes();
    assertThat(only(notes, "rescaled")).contains("by up to 0.001 ");
    assertThat(only(notes, "absorbing")).contains("(2)");
    Path rates = file("m.csv", "age,from,to,w|0,a,b,2|0,b,a,3|1,a,b,2.5|1,b,a,3");
    assertThat(only(new ModelReader().phases("age").read(rates).notes(), "Read as"))
        .contains("CTMC");
  }

  @Test
  void columnsAndFilesShareANoteThatNamesThemAll() {
    List<String> notes =
        new ModelReader()
            .states(file("one.csv", "state,cost,beds,who|\u00e9,1,,x1|b,,2,y1"))
            .states(file("two.csv", "state,staff,why|\u00e9,,x2|b,1,y2"))
            .read(file("m.csv", "from,to,p|\u00e9,b,1|b,\u00e9,1"))
            .notes();
    assertThat(only(notes, "Empty cells")).contains("'cost', 'beds', 'staff'");
    assertThat(only(notes, "Windows-1252")).contains("m.csv, one.csv, two.csv");
    assertThat(only(notes, "Left out")).contains("'who'", "'why'");
  }
}
