package org.chainfold.io.reduction;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Fingerprint;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.MatrixWriter;
import org.chainfold.io.OutputFiles;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.DenseRows;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Method;
import org.chainfold.solve.ReducedModel;
import org.jspecify.annotations.Nullable;

/**
 * The folder that {@code reduce} writes. An earlier reduction in it is replaced; other files stay.
 */
@Internal
public final class ReductionWriter {
  /** Raised whenever the meaning of a file or field changes. */
  static final int FORMAT_VERSION = 2;

  static final String FORMAT = "chainfold-reduction";
  static final String MANIFEST = "manifest.json";
  private static final Pattern OWN_FILE =
      Pattern.compile(
          "(Pi|A|pi0|residuals|measures)\\.mtx|(blocks|representatives|states|likeliest)\\.csv|quotient(\\.(tra|sta|lab|dot|graphml)|-initial\\.txt|\\d+\\.[st]rew)");

  private static final Pattern NEWER_FILE =
      Pattern.compile("(residuals|measures|states|likeliest)\\..*");

  private final Path folder;
  private final OutputFiles files = new OutputFiles();
  private final Map<String, String> meanings = new LinkedHashMap<>();
  private final Json manifest = new Json();
  private final Map<String, String> checksums = new LinkedHashMap<>();
  private final ReducedModel small;
  private String summary = "";

  /** With the files that every reduction has. Nothing is written before {@link #write}. */
  ReductionWriter(Path folder, ReducedModel small) {
    this.folder = folder;
    this.small = small;
    ReducedSystem system = small.system();
    add("Pi.mtx", "Pi: one aggregated step", system.step());
    add(
        "pi0.mtx",
        "pi_0: the aggregated start",
        new DenseRows(new double[][] {system.initial()}, 1, system.size()));
    double[][] errors = {system.residuals(), system.allowances(), system.norms()};
    add(
        "residuals.mtx",
        "for each row of A: its residual, the allowance for rounding, and its 1-norm",
        new DenseRows(errors, errors.length, system.size()));
    double[][] columns =
        small.columns().stream().map(ReducedModel.Column::values).toArray(double[][]::new);
    if (columns.length > 0) {
      add(
          "measures.mtx",
          "A f for each label and reward f, as a row",
          new DenseRows(columns, columns.length, system.size()));
    }
    checksums.put(StateList.NAME, StateList.checksum(small.states()));
    add(
        StateList.NAME,
        small.isOnBlocks() ? "a name for each block" : "the name, labels and rewards of each state",
        out -> StateList.write(out, small.states()));
  }

  void add(String name, String meaning, Matrix matrix) {
    checksums.put(name, new Fingerprint().add(matrix).toString());
    add(name, meaning, out -> MatrixWriter.matrixMarket(out, matrix));
  }

  void addChecksum(String name, double[] numbers) {
    checksums.put(name, new Fingerprint().add(numbers).toString());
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
      String listed = hasManifest ? Files.readString(manifest, StandardCharsets.ISO_8859_1) : "";
      // Version 1 had fewer files, so a user's own may stand beside it under one of the new names.
      Stream<String> others =
          ownFiles(folder).stream()
              .map(File::getName)
              .sorted()
              .filter(
                  name ->
                      !hasManifest
                          || (NEWER_FILE.matcher(name).matches()
                              && !listed.contains('"' + name + '"')));
      String other =
          hasManifest && !listed.contains(FORMAT) ? MANIFEST : others.findFirst().orElse("");
      if (!other.isEmpty()) {
        throw new InputException(
                "it has other files that a reduction would replace, such as "
                    + other
                    + "; choose another folder")
            .at(folder.toString());
      }
    } catch (IOException e) {
      throw new InputException("its manifest cannot be read; choose another folder")
          .at(folder.toString());
    }
  }

  /** The files of the reduction in a folder, which a new one replaces or removes. */
  public static List<Path> filesIn(Path folder) {
    return Stream.concat(
            ownFiles(folder).stream().map(File::toPath), Stream.of(folder.resolve(MANIFEST)))
        .toList();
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
   * Fills the manifest, and returns it for further fields.
   *
   * @param lumping its kind; null if it is none
   */
  Json describe(@Nullable String lumping, String meaning) {
    ReducedModel.Source source = small.source();
    ReducedSystem system = small.system();
    String sizes =
        Numbers.count(source.states()) + " states to size " + Numbers.count(small.size());
    String how =
        source.method().id()
            + (lumping == null || source.method() == Method.WEIGHTED
                ? ""
                : ", by " + lumping + " lumping");
    summary = "Reduced " + sizes + " with " + how + ".\n" + meaning + "\n";
    List<Json> measures =
        small.columns().stream()
            .map(
                each ->
                    new Json()
                        .put("name", each.name())
                        .put("kind", Flags.word(each.kind()))
                        .put("largest", each.scale()))
            .toList();
    List<Json> measured =
        system.measured().stream()
            .map(each -> new Json().put(ReducedModel.horizonOf(each)).put("bound", each.bound()))
            .toList();
    checksums.put(MANIFEST, ReductionReader.checksum(small));
    return manifest
        .put("format", FORMAT)
        .put("version", FORMAT_VERSION)
        .put("method", source.method().id())
        .put("lumping", lumping)
        .put("type", Flags.word(source.type()))
        .put("states", source.states())
        .put("rate", source.type() == ChainType.CTMC ? source.rate() : null)
        .put("size", small.size())
        .put("stride", system.stride())
        .put("markovChain", system.isMarkovChain())
        .put("meaning", meaning)
        .put("initialError", system.atStart().truncation())
        .put("initialRounding", system.atStart().rounding())
        .put("largestResidual", Vectors.maxAbs(system.residuals()))
        .put("checkedAt", null)
        .put("floor", null)
        .put("smallestExactSize", null)
        .put("exact", true)
        .put("files", meanings)
        .put("fingerprint", source.fingerprint())
        .put("measures", measures)
        .put("measured", measured)
        .put("checksums", checksums);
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

    requireUsable(folder);
    OutputFiles.requireFolder(folder);
    files.add(folder.resolve(MANIFEST), manifest.toString()).write();
    ownFiles(folder).stream()
        .filter(file -> !meanings.containsKey(file.getName()))
        .forEach(File::delete);
  }

  /** What was reduced to what, as sentences. */
  public String summary() {
    return summary + "Written to " + folder + ", with " + MANIFEST + ":\n";
  }

  /** What each file holds. */
  public Map<String, String> meanings() {
    return meanings;
  }
}
