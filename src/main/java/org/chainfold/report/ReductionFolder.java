package org.chainfold.report;

import java.io.File;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.io.MatrixWriter;
import org.chainfold.io.OutputFiles;
import org.chainfold.linalg.DenseRows;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Matrix;
import org.chainfold.solve.Method;
import org.jspecify.annotations.Nullable;

/**
 * The folder that {@code reduce} writes. An earlier reduction in it is replaced; other files stay.
 */
@Internal
public final class ReductionFolder {
  /** Raised whenever the meaning of a file or field changes. */
  private static final int FORMAT_VERSION = 1;

  private static final String FORMAT = "chainfold-reduction";
  private static final String MANIFEST = "manifest.json";
  private static final Pattern OWN_FILE =
      Pattern.compile(
          "(Pi|A|pi0)\\.mtx|(blocks|representatives)\\.csv|quotient(\\.(tra|sta|lab|dot|graphml)|-initial\\.txt|\\d+\\.[st]rew)");

  private final Path folder;
  private final OutputFiles files = new OutputFiles();
  private final Map<String, String> meanings = new LinkedHashMap<>();
  private final Json manifest = new Json();
  private String summary = "";

  /** With the two files that every reduction has. Nothing is written before {@link #write}. */
  ReductionFolder(Path folder, Matrix step, double[] initial) {
    this.folder = folder;
    add("Pi.mtx", "Pi: one aggregated step", out -> MatrixWriter.matrixMarket(out, step));
    Matrix start = new DenseRows(new double[][] {initial}, 1, initial.length);
    add("pi0.mtx", "pi_0: the aggregated start", out -> MatrixWriter.matrixMarket(out, start));
  }

  /** Refuses a folder in which files of someone else's would be replaced. */
  public static void requireUsable(Path folder) {
    if (!Files.isDirectory(folder)) {
      Path absolute = folder.toAbsolutePath();
      if (Files.exists(folder)) {
        throw new InputException("this is a file, and a reduction is a folder; choose another name")
            .at(folder.toString());
      } else if (absolute.getParent() != null && Files.isDirectory(absolute.getParent())) {
        OutputFiles.requireWritable(folder, 1);
      }
      return;
    }
    OutputFiles.requireFolder(folder);
    try {
      Path manifest = folder.resolve(MANIFEST);
      boolean hasManifest = Files.exists(manifest);
      if (hasManifest
          ? !Files.readString(manifest, StandardCharsets.ISO_8859_1).contains(FORMAT)
          : !ownFiles(folder).isEmpty()) {
        throw new InputException(
                "it has files that a reduction would replace, and is none itself; choose another"
                    + " folder")
            .at(folder.toString());
      }
    } catch (IOException e) {
      throw new InputException("its manifest cannot be read; choose another folder")
          .at(folder.toString());
    }
  }

  /** The files of an earlier reduction, which a new one replaces or removes. */
  public static List<Path> replaced(Path folder) {
    return ownFiles(folder).stream().map(File::toPath).toList();
  }

  private static List<File> ownFiles(Path folder) {
    File[] found = folder.toFile().listFiles((parent, name) -> OWN_FILE.matcher(name).matches());
    return found == null ? List.of() : List.of(found);
  }

  void add(String name, String meaning, OutputFiles.Content content) {
    meanings.put(name, meaning);
    files.add(folder.resolve(name), content);
  }

  /**
   * Fills the manifest as for a Markov chain without error, and returns it for fields that differ.
   *
   * @param lumping its kind; null for Arnoldi
   */
  Json describe(Model model, int size, Method method, @Nullable String lumping, String meaning) {
    BigInteger states = Blocks.statesBehind(model);
    String sizes = Numbers.count(states) + " states to size " + Numbers.count(size);
    String how = method.id() + (lumping == null ? "" : ", by " + lumping + " lumping");
    summary = "Reduced " + sizes + " with " + how + ".\n" + meaning + "\n";
    return manifest
        .put("format", FORMAT)
        .put("version", FORMAT_VERSION)
        .put("method", method.id())
        .put("lumping", lumping)
        .put("type", ModelView.typeId(model.chain().type()))
        .put("states", states)
        .put("rate", model.chain().type() == ChainType.CTMC ? model.chain().rate() : null)
        .put("size", size)
        .put("stride", 1)
        .put("markovChain", true)
        .put("meaning", meaning)
        .put("initialError", 0.0)
        .put("largestResidual", 0.0)
        .put("checkedAt", null)
        .put("files", meanings);
  }

  /** Adds a sentence to the text. */
  void remark(String sentence) {
    summary += sentence + "\n";
  }

  /** What the folder holds. */
  public Json manifest() {
    return manifest;
  }

  /** Writes all the files, and removes those of an earlier reduction that have no successor. */
  public void write() {
    OutputFiles.requireFolder(folder);
    files.add(folder.resolve(MANIFEST), manifest.toString()).write();
    ownFiles(folder).stream()
        .filter(file -> !meanings.containsKey(file.getName()))
        .forEach(File::delete);
  }

  /** For a terminal. */
  public String text() {
    Table table = Table.of(2);
    meanings.forEach((name, meaning) -> table.add("  " + name, meaning));
    return summary + "Written to " + folder + ", with " + MANIFEST + ":\n" + table.text();
  }
}
