package org.chainfold.io.reduction;

import java.nio.file.Path;
import org.chainfold.chain.InputException;
import org.chainfold.io.packed.OptionalJar;
import org.chainfold.solve.ReducedModel;
import org.chainfold.solve.Reduction;

/** The folder in which a reduction is kept. Both directions take the library jackson-core. */
public final class ReductionFolder {
  private ReductionFolder() {}

  /** Writes a reduction whole or not at all. An earlier one in the folder is replaced. */
  public static void write(Reduction reduction, Path folder) {
    OptionalJar.JSON.requireFor("reading or writing a reduction");
    ReductionFiles.of(folder, reduction).write();
  }

  /**
   * Opens the reduction of this release or of an earlier one.
   *
   * @throws InputException if the folder is damaged or incomplete; for A and the names of the
   *     states, only once they are needed
   */
  public static ReducedModel open(Path folder) {
    return new ReductionReader(folder).read();
  }
}
