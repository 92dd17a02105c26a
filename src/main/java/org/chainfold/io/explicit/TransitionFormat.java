package org.chainfold.io.explicit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.text.FileNames;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;

/** The .tra files of PRISM, Storm and MRMC. */
@Internal
public final class TransitionFormat extends Format {
  public TransitionFormat() {
    super("a list of transitions", List.of("tra"), Takes.MEANING);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    List<String> data = file.firstData();
    String top = file.firstLines().isEmpty() ? "" : file.firstLines().get(0);
    String first = data.isEmpty() ? "" : data.get(0);
    String second = data.size() < 2 ? "" : data.get(1);
    return (top.matches("#\\s*transitions\\s*\\(.*")
            || (second.startsWith("transitions") && first.matches("states\\s+\\d+"))
            || (first.matches("dtmc|ctmc|mdp|ma|\\d+\\s+\\d+")
                && second.matches("(\\d+|-)\\s+\\d+\\s+\\S+.*|\\d+\\s+\\S+:\\d+.*")))
        && !hasEmptyCorner(file.text());
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    return new Contents.OfChain(new TransitionFile(file.text(), reading).read());
  }

  /** The files of states, labels and rewards that belong to one. */
  public List<Path> companions(Path path) {
    return new Companions(path, Reading.plain()).all();
  }

  // A table of two states that are called 0 and 1 otherwise begins as PRISM's .tra does.
  private static boolean hasEmptyCorner(TextFile file) {
    return file.peek(1).get(0).matches("\\t\\d+\\t\\d+\\s*")
        && !FileNames.extension(file.path()).equals("tra");
  }
}
