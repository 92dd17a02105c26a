package org.chainfold.io.binary;

import java.io.IOException;
import java.util.List;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.packed.OptionalJar;
import org.chainfold.io.packed.Packaging;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** Unified Markov Binary, which PRISM and Storm exchange. */
@Internal
public final class UmbFormat extends Format {
  public UmbFormat() {
    super("a UMB file", List.of(), Takes.MEANING);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    return Packaging.holdsArrays(file.bytes());
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    OptionalJar.JSON.requireFor("reading UMB files");
    return new Contents.OfChain(new UmbFile(file, reading).read());
  }
}
