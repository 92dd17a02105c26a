package org.chainfold.io.binary;

import java.io.IOException;
import java.util.Set;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** NumPy's .npy and .npz, and SciPy's sparse .npz. */
@Internal
public final class NumPyFormat implements Format {
  @Override
  public String description() {
    return "a NumPy file";
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    return file.head().startsWith("\u0093NUMPY")
        || file.zipNames().stream().anyMatch(name -> name.endsWith(".npy"));
  }

  @Override
  public Set<Takes> takes() {
    return Set.of(Takes.MEANING, Takes.SHEET);
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    return new Contents.OfChain(new NumPyFile(file, reading).chain());
  }

  @Override
  public boolean holdsStarts() {
    return true;
  }

  @Override
  public double[] readStart(InputFile file, ModelParts parts, Reading reading) throws IOException {
    return new NumPyFile(file, reading).start(parts.states());
  }
}
