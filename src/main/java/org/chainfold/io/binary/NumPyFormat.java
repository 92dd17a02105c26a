package org.chainfold.io.binary;

import java.io.IOException;
import java.util.List;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** NumPy's .npy and .npz, and SciPy's sparse .npz. */
@Internal
public final class NumPyFormat extends Format {
  public NumPyFormat() {
    super("a NumPy file", List.of(), Takes.MEANING, Takes.SHEET, Takes.INITIAL);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    return file.head().startsWith("\u0093NUMPY")
        || file.zipNames().stream().anyMatch(name -> name.endsWith(".npy"));
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    return new Contents.OfChain(new NumPyFile(file, reading).chain());
  }

  @Override
  public double[] readStart(InputFile file, ModelParts parts, Reading reading) throws IOException {
    return new NumPyFile(file, reading).start(parts.states());
  }
}
