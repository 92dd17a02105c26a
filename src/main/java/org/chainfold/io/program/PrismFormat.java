package org.chainfold.io.program;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.linalg.Internal;

/** The PRISM language. */
@Internal
public final class PrismFormat extends Format {
  private static final int MAX_LENGTH = 1 << 26;
  private static final Pattern SIGN =
      Pattern.compile("(.*\\s)?endmodule\\b.*|(const|formula|global)\\s.*[=:].*;\\s*(//.*)?");

  public PrismFormat() {
    super("a model in the PRISM language", List.of("prism", "pm", "sm", "nm"), Takes.CONSTANTS);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    for (String line : file.firstData()) {
      if (SIGN.matcher(line).matches()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    TextFile lines = file.text();
    StringBuilder text = new StringBuilder();
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (text.append(line).append('\n').length()
          > Math.min(MAX_LENGTH, Runtime.getRuntime().maxMemory() / 32)) {
        throw lines.error("the model's text is too long; export it as a .tra file");
      }
    }
    return new Contents.OfProgram(
        new ProgramSpace(
            PrismLanguage.compile(text.toString(), reading.constants(), reading.flags().type()),
            lines.name(),
            reading.compute()));
  }
}
