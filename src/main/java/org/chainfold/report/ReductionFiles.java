package org.chainfold.report;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.Lumping;
import org.chainfold.io.DistributionWriter;
import org.chainfold.io.GraphWriter;
import org.chainfold.io.MatrixWriter;
import org.chainfold.io.OutputFiles;
import org.chainfold.io.text.Csv;
import org.chainfold.linalg.DenseRows;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Reduction;
import org.chainfold.solve.Result;

/** The folder that {@code reduce} writes: matrices, a manifest, and for Exlump the chain itself. */
@Internal
public final class ReductionFiles {
  /** Raised whenever the meaning of a file or field changes. */
  static final int FORMAT_VERSION = 1;

  private static final String FORMAT = "chainfold-reduction";
  private static final String MANIFEST = "manifest.json";
  private static final Pattern OWN_FILE =
      Pattern.compile(
          "(Pi|A|pi0)\\.mtx|blocks\\.csv|quotient(\\.(tra|lab|dot|graphml)|-initial\\.txt|\\d+\\.srew)");
  // No viewer lays out more, and the exporters hold the whole text in memory.
  private static final int MAX_DRAWN_EDGES = 1_000_000;

  private final Path folder;
  private final Model model;
  private final Reduction reduction;
  private final OutputFiles files = new OutputFiles();
  private final Map<String, String> meanings = new LinkedHashMap<>();

  /** Plans the files; nothing is written yet. */
  public ReductionFiles(Path folder, Model model, Reduction reduction) {
    this.folder = folder;
    this.model = model;
    this.reduction = reduction;
    Aggregation aggregation = reduction.aggregation();
    Matrix initial = new DenseRows(new double[][] {aggregation.initial()}, 1, aggregation.size());
    add(
        "Pi.mtx",
        "Pi: one aggregated step",
        out -> MatrixWriter.matrixMarket(out, aggregation.stepMatrix()));
    add(
        "A.mtx",
        "A: from aggregated coordinates back to states",
        out -> MatrixWriter.matrixMarket(out, aggregation.disaggregation()));
    add("pi0.mtx", "pi_0: the aggregated start", out -> MatrixWriter.matrixMarket(out, initial));
    reduction.lumping().ifPresent(this::addLumping);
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

  private static List<File> ownFiles(Path folder) {
    File[] found = folder.toFile().listFiles((parent, name) -> OWN_FILE.matcher(name).matches());
    return found == null ? List.of() : List.of(found);
  }

  private void add(String name, String meaning, OutputFiles.Content content) {
    meanings.put(name, meaning);
    files.add(folder.resolve(name), content);
  }

  private void addLumping(Lumping lumping) {
    MarkovChain quotient = inOwnTime(lumping.quotient());
    double[] initial = lumping.aggregation().initial();
    add("blocks.csv", "the block of each state", out -> writeBlocks(out, lumping));
    add(
        "quotient.tra",
        "the chain on the blocks, for PRISM or chainfold",
        out -> MatrixWriter.transitions(out, quotient));
    add(
        "quotient-initial.txt",
        "its initial distribution",
        out -> DistributionWriter.text(out, List.of(initial)));
    int[] support =
        IntStream.range(0, initial.length).filter(block -> initial[block] > 0).toArray();
    if (support.length == 1) {
      add("quotient.lab", "its initial state", out -> MatrixWriter.initialLabel(out, support[0]));
    }
    AbstractAggregation aggregation = AbstractAggregation.of(lumping.aggregation());
    int number = 0;
    for (String name : model.rewardNames()) {
      double[] means = aggregation.project(new double[][] {model.reward(name)})[0];
      add(
          "quotient" + ++number + ".srew",
          "the mean of reward " + name + " over each block",
          out -> MatrixWriter.stateRewards(out, name, means));
    }
    if (quotient.weights().entries() <= MAX_DRAWN_EDGES) {
      IntFunction<String> captions = captions(lumping);
      add(
          "quotient.dot",
          "its graph, for Graphviz",
          out -> GraphWriter.dot(out, quotient.graph(), captions));
      add(
          "quotient.graphml",
          "its graph, with exact weights",
          out -> GraphWriter.graphMl(out, quotient.graph(), captions));
    }
  }

  /** The quotient of a CTMC as a CTMC, so that times mean the same in both. */
  private MarkovChain inOwnTime(MarkovChain steps) {
    if (model.chain().type() == ChainType.DTMC) {
      return steps;
    }
    SparseMatrix.Builder rates = SparseMatrix.builder(steps.states(), steps.states());
    steps
        .stepMatrix()
        .forEach(
            (from, to, probability) ->
                rates.add(from, to, from == to ? 0 : probability * model.chain().rate()));
    return MarkovChain.ctmc(rates.build());
  }

  private void writeBlocks(Writer out, Lumping lumping) throws IOException {
    Csv.row(out, List.of("state", "name", "block"));
    for (int state = 0; state < model.chain().states(); state++) {
      Csv.row(out, List.of(state, model.stateName(state), lumping.blockOf(state)));
    }
  }

  private IntFunction<String> captions(Lumping lumping) {
    int[] first = new int[lumping.blocks()];
    int[] others = new int[lumping.blocks()];
    Arrays.fill(others, -1);
    for (int state = model.chain().states() - 1; state >= 0; state--) {
      first[lumping.blockOf(state)] = state;
      others[lumping.blockOf(state)]++;
    }
    return block ->
        model.stateName(first[block])
            + (others[block] > 0 ? " and " + others[block] + " more" : "");
  }

  /** Writes all the files, and removes those of an earlier reduction that have no successor. */
  public void write() {
    OutputFiles.requireFolder(folder);
    files.add(folder.resolve(MANIFEST), manifest().toString()).write();
    ownFiles(folder).stream()
        .filter(file -> !meanings.containsKey(file.getName()))
        .forEach(File::delete);
  }

  /** What the folder holds. */
  public Json manifest() {
    Aggregation aggregation = reduction.aggregation();
    Result result = reduction.solution().result();
    return new Json()
        .put("format", FORMAT)
        .put("version", FORMAT_VERSION)
        .put("method", reduction.solution().method().id())
        .put("type", ModelView.typeId(model.chain()))
        .put("states", model.chain().states())
        .put("rate", model.chain().type() == ChainType.CTMC ? model.chain().rate() : null)
        .put("size", aggregation.size())
        .put("stride", aggregation.stride())
        .put("markovChain", aggregation.isMarkovChain())
        .put("meaning", meaning())
        .put("initialError", aggregation.initialError())
        .put("largestResidual", Vectors.maxAbs(aggregation.residuals()))
        .put(
            "checkedAt",
            SolutionView.withBound(
                SolutionView.withHorizon(new Json(), result.horizon()), result.bound()))
        .put("files", meanings);
  }

  private String meaning() {
    Aggregation aggregation = reduction.aggregation();
    String steps = aggregation.stride() == 1 ? "k" : aggregation.stride() + " k";
    return "pi_0 Pi^k A approximates the distribution after "
        + steps
        + " steps. "
        + (aggregation.isMarkovChain()
            ? "Pi is a Markov chain."
            : "An Arnoldi aggregation is not a Markov chain: Pi and A have negative entries, it"
                + " holds for this start only, and entries of the result near 0 can come out"
                + " slightly negative, within the bound.");
  }

  /** For a terminal. */
  public String text() {
    Result result = reduction.solution().result();
    Table table = Table.of(2);
    meanings.forEach((name, meaning) -> table.add("  " + name, meaning));
    boolean checked = !result.horizon().equals(Horizon.steps(0));
    return "Reduced "
        + Numbers.count(model.chain().states())
        + " states to size "
        + Numbers.count(reduction.aggregation().size())
        + " with "
        + reduction.solution().method().id()
        + ".\n"
        + meaning()
        + "\n"
        + (checked
            ? "At "
                + result.horizon()
                + (result.diverged()
                    ? " it has diverged"
                    : " the 1-norm error is at most " + Numbers.bound(result.bound().total()))
                + ".\n"
            : "")
        + "Written to "
        + folder
        + ", with "
        + MANIFEST
        + ":\n"
        + table.text();
  }
}
