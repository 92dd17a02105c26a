package org.chainfold.io.explicit;

import java.io.IOException;
import java.util.List;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** Storm's DRN. */
@Internal
public final class DrnFormat extends Format {
  public DrnFormat() {
    super("a DRN file", List.of("drn"), Takes.MEANING);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    List<String> data = file.firstData();
    return !data.isEmpty()
        && data.get(0).startsWith("@")
        && data.stream().anyMatch(line -> line.startsWith("@type"));
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    return new Contents.OfChain(new DrnFile(file.text(), reading).read());
  }
}
