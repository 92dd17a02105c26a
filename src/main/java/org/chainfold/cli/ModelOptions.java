package org.chainfold.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Weights;
import org.chainfold.io.ModelSource;
import org.chainfold.io.text.Additions;
import org.chainfold.io.text.Flags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a model is read. */
final class ModelOptions {
  // Other commas belong to a list of values.
  static final String NEXT_CONSTANT = ",(?=[^,=]*=)";

  static final String MODEL =
      "A PRISM, JANI or SBML model, or a file of the type tra, umb, drn, mtx, npz, npy, xlsx or"
          + " csv; it may be compressed.";

  static final String MODEL_OR_REDUCTION = MODEL + " Or a folder that reduce wrote.";

  @Option(
      names = "--const",
      paramLabel = "NAME=VALUE",
      split = NEXT_CONSTANT,
      splitSynopsisLabel = ",",
      description =
          "Set constants of a PRISM, JANI or SBML model. In check and solve, a range such as"
              + " N=2:2:64 or a list such as N=2,5 sweeps.")
  Map<String, String> constants = new LinkedHashMap<>();

  @Option(
      names = "--type",
      paramLabel = "dtmc|ctmc",
      description = "Whether the weights are probabilities or rates.")
  @Nullable ChainType type;

  @Option(
      names = "--weights",
      paramLabel = "KIND",
      description = "What the numbers in a table are: probabilities, percent, counts or rates.")
  @Nullable Weights weights;

  @Option(
      names = "--columns",
      paramLabel = "FROM,TO[,WEIGHT]",
      description =
          "The columns of a list of transitions, by title or by number from 1. Without WEIGHT, each"
              + " row counts 1.")
  @Nullable String columns;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description =
          "The sheet of a workbook, or the array of an .npz file, by name or by number from 1.")
  String sheet = "";

  @Option(
      names = "--where",
      paramLabel = "COLUMN=VALUE",
      description =
          "Read only the rows of one chain, from a table that holds several; it may be repeated.")
  List<String> where = new ArrayList<>();

  @Option(
      names = "--states",
      paramLabel = "FILE",
      description =
          "A table with a row for each state, and a column for each reward or label; it may be"
              + " repeated.")
  List<String> states = new ArrayList<>();

  @Option(
      names = "--phases",
      paramLabel = "COLUMN",
      description = "The column of a list that says from which step or time a row holds.")
  String phases = "";

  @Option(
      names = "--schedule",
      paramLabel = "FILE",
      description = "A table of times, and of the values that constants have from then on.")
  String schedule = "";

  @Option(
      names = "--period",
      paramLabel = "T",
      description =
          "Repeat the phases or the schedule after so long (default: the last phase lasts).")
  String period = "";

  @Option(
      names = "--molecules",
      description = "Convert the amounts and laws of an SBML model to molecules, by its units.")
  boolean molecules;

  @Option(
      names = "--rescale",
      description = "Scale rows and starts to sum to 1, however far they miss it.")
  boolean rescale;

  @Option(
      names = "--transpose",
      description = "Transitions leave the columns of the matrix, not its rows.")
  boolean transpose;

  @Option(
      names = "--initial",
      paramLabel = "START",
      description =
          "A file, uniform, state:I or random:SEED (default: the model's own). For reduce --method"
              + " pod it may be repeated.")
  List<String> initial = new ArrayList<>();

  @Option(
      names = "--rate",
      paramLabel = "G",
      description = "Uniformisation rate (default: 1.02 times the largest exit rate).")
  @Nullable Double rate;

  @Option(
      names = "--max-states",
      paramLabel = "N",
      description = "Refuse larger models, and limit a window (default: what the heap holds).")
  @Nullable String maxStates;

  ModelSource source(Path path) {
    return source(path, Map.of());
  }

  /** With some further constants. */
  ModelSource source(Path path, Map<String, String> more) {
    if (constants.values().stream().anyMatch(ConstantGrid::isRange)) {
      throw new InputException(
          "only check and solve take a range or a list in --const; give one value");
    }

    if (initial.size() > 1) {
      throw new InputException(
          "only reduce --method pod takes --initial more than once; give one start");
    }
    long limit = maxStates == null ? 0 : HorizonOptions.whole(maxStates, "--max-states", 1);
    Flags flags =
        new Flags(
            type,
            weights,
            columns == null ? List.of() : List.of(columns.split(",", -1)),
            transpose,
            rescale,
            sheet,
            new Additions(states, where, phases, schedule, period, molecules));
    return new ModelSource(
        path,
        ConstantGrid.joined(stripped(), more),
        flags,
        initial.isEmpty() ? null : initial.get(0),
        rate,
        limit);
  }

  private Map<String, String> stripped() {
    Map<String, String> stripped = new LinkedHashMap<>();
    constants.forEach((name, value) -> stripped.put(name.strip(), value.strip()));
    return stripped;
  }

  /** Takes out the constants that belong to properties, and not to the model. */
  Map<String, String> takeConstants(List<String> names) {
    Map<String, String> taken = stripped();
    taken.keySet().retainAll(names);
    constants.keySet().removeIf(name -> names.contains(name.strip()));
    return taken;
  }

  /** Takes out all starts but the first. */
  List<String> takeFurtherStarts() {
    List<String> further = initial.stream().skip(1).toList();
    initial = initial.stream().limit(1).toList();
    return further;
  }

  Model read(Path path, CommonOptions common, Console console) {
    Model model = source(path).read(common.forReading(console));
    model.notes().forEach(console::note);
    return model;
  }

  /** The files that options name, as they were typed. */
  Stream<String> furtherInputs() {
    return Stream.of(initial.stream(), states.stream(), Stream.of(schedule))
        .flatMap(names -> names)
        .filter(name -> !name.isEmpty());
  }
}
