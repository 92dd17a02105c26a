package org.chainfold.io.program;

import java.io.IOException;
import java.util.List;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.packed.OptionalJar;
import org.chainfold.io.packed.Packaging;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.JsonText;
import org.chainfold.io.text.Reading;
import org.chainfold.language.JsonValue;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.jani.JaniLanguage;
import org.chainfold.linalg.Internal;

/** JANI. Other JSON comes here too, and is refused by the front end. */
@Internal
public final class JaniFormat extends Format {
  private static final int BYTES_HELD_FOR_ONE = 8;

  public JaniFormat() {
    super("a JANI model", List.of(), Takes.CONSTANTS);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    String start = file.head().replace("\0", "");

    return start.indexOf('{') >= 0
        && start.matches("(?s)[\\s\u00ef\u00bb\u00bf\u00fe\u00ff]*\\[?\\s*\\{\\s*[\"}].*");
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    OptionalJar.JSON.requireFor("reading JANI models");
    JsonValue model = JsonText.parse(file.wholeText(Packaging.mostHeld() / BYTES_HELD_FOR_ONE));
    return new Contents.OfProgram(
        new ProgramSpace(
            JaniLanguage.compile(model, reading.constants(), reading.flags().type()),
            file.path().toString(),
            reading.compute()));
  }
}
