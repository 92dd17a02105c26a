package org.chainfold.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Phases;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.Weights;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.format.Format.Takes;
import org.chainfold.io.table.StatesFiles;
import org.chainfold.io.text.Additions;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.StagedExplorer;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Progress;
import org.chainfold.symbolic.Builder;
import org.jspecify.annotations.Nullable;

/**
 * Reads a model from a file, and tells its format from its content: the PRISM language, JANI, SBML,
 * explicit files of PRISM, Storm and MRMC, UMB, DRN, Matrix Market, NumPy, workbooks, CSV and TSV,
 * each plain or compressed.
 *
 * <p>A reader is immutable: each setting returns a new one.
 */
public final class ModelReader {

  private final Map<String, String> constants;
  private final Flags flags;
  private final long maxStates;
  private final @Nullable String initial;
  private final Compute compute;

  /** A reader with no settings. */
  public ModelReader() {
    this(Map.of(), Flags.NONE, 0, null, Compute.plain());
  }

  ModelReader(
      Map<String, String> constants,
      Flags flags,
      long maxStates,
      @Nullable String initial,
      Compute compute) {
    this.constants = constants;
    this.flags = flags;
    this.maxStates = maxStates;
    this.initial = initial;
    this.compute = compute;
  }

  private ModelReader with(Additions additions) {
    return with(flags.with(additions));
  }

  private ModelReader with(Flags changed) {
    return new ModelReader(constants, changed, maxStates, initial, compute);
  }

  private ModelReader with(
      @Nullable ChainType type,
      @Nullable Weights weights,
      List<String> columns,
      boolean transpose,
      boolean rescale) {
    return with(
        new Flags(type, weights, columns, transpose, rescale, flags.sheet(), flags.additions()));
  }

  /** Sets a constant of a PRISM or JANI model, also one that has a value in the file. */
  public ModelReader constant(String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(constants);
    more.put(name, value);
    return new ModelReader(more, flags, maxStates, initial, compute);
  }

  /** Says whether the weights are probabilities or rates. */
  public ModelReader type(ChainType given) {
    return with(given, flags.weights(), flags.columns(), flags.transpose(), flags.rescale());
  }

  /** Says what the numbers in a table or matrix are. */
  public ModelReader weights(Weights given) {
    return with(flags.type(), given, flags.columns(), flags.transpose(), flags.rescale());
  }

  /** Names the columns of a list of transitions, each by its title or by its number from 1. */
  public ModelReader columns(String from, String to, String weight) {
    return columns(List.of(from, to, weight));
  }

  /** The same for a list of observed moves, in which each row counts 1. */
  public ModelReader columns(String from, String to) {
    return columns(List.of(from, to));
  }

  private ModelReader columns(List<String> columns) {
    return with(flags.type(), flags.weights(), columns, flags.transpose(), flags.rescale());
  }

  /** Picks a workbook's sheet, or an .npz file's array, by its name or by its number from 1. */
  public ModelReader sheet(String name) {
    return with(flags.withSheet(name));
  }

  /** Takes a matrix's columns, not its rows, as the states that transitions leave. */
  public ModelReader transposed() {
    return with(flags.type(), flags.weights(), flags.columns(), true, flags.rescale());
  }

  /** Scales probabilities, and those of a start, to sum to 1 however far they miss it. */
  public ModelReader rescale() {
    return with(flags.type(), flags.weights(), flags.columns(), flags.transpose(), true);
  }

  /**
   * Reads only the rows of a table that have a value in a column, such as those of one strategy.
   */
  public ModelReader where(String column, String value) {
    return with(flags.additions().withWhere(column + "=" + value));
  }

  /**
   * Adds the rewards and labels of a table with a row for each state. It may be repeated, and a
   * later table replaces the columns that it shares with an earlier one.
   */
  public ModelReader states(Path table) {
    return with(flags.additions().withStates(table.toString()));
  }

  /**
   * Names the column that says from which step or time a row holds, in the model or in its tables
   * of states.
   */
  public ModelReader phases(String column) {
    Additions old = flags.additions();
    return with(old.withTimes(column, old.schedule(), old.period()));
  }

  /** Lets constants of a program take their values over time from a table. */
  public ModelReader schedule(Path table) {
    Additions old = flags.additions();
    return with(old.withTimes(old.phases(), table.toString(), old.period()));
  }

  /** Repeats the phases or the schedule after so many steps or so long a time. */
  public ModelReader period(double length) {
    Additions old = flags.additions();
    return with(old.withTimes(old.phases(), old.schedule(), Double.toString(length)));
  }

  /** Converts the amounts and laws of an SBML model to molecules, by the units of its file. */
  public ModelReader molecules() {
    return with(flags.additions().inMolecules());
  }

  /** Refuses models with more states; by default the limit follows from the heap. */
  public ModelReader maxStates(long limit) {
    if (limit < 1) {
      throw new InputException("the limit on states must be at least 1, not " + limit);
    }
    return new ModelReader(constants, flags, limit, initial, compute);
  }

  /** Sets the start: {@code uniform}, {@code state:I}, {@code random:SEED} or a file's path. */
  public ModelReader initial(String start) {
    return new ModelReader(constants, flags, maxStates, start, compute);
  }

  /** Sets a listener. */
  public ModelReader progress(Progress listener) {
    return new ModelReader(constants, flags, maxStates, initial, compute.withProgress(listener));
  }

  /**
   * Reads a model. What had to be assumed or mended is in its {@link Model#notes}.
   *
   * @throws InputException if the file cannot be read or used
   */
  public Model read(Path path) {
    Reading reading = reading();
    return whole(model(scheduled(path, reading), reading, Long.MAX_VALUE));
  }

  /** Refuses a model with phases that has only some of its states. */
  static Model whole(Model model) {
    Phases phases = model.origin().phases();
    if (phases != null && phases.outside() >= 0) {
      throw new InputException(
          "the model has more states than can be built; solve and check follow it on a window");
    }
    return model;
  }

  /**
   * Reads a program without exploring its states, unless a start is set, which needs them all. A
   * matrix is read whole.
   */
  public LazyModel readLazily(Path path) {
    return readLazily(path, false);
  }

  /** With {@code trustsNames}, a start that names its states is not looked up among all of them. */
  LazyModel readLazily(Path path, boolean trustsNames) {
    return lazy(path, trustsNames)
        .readBy(
            values -> {
              ModelReader changed = this;
              for (Map.Entry<String, String> each : values.entrySet()) {
                changed = changed.constant(each.getKey(), each.getValue());
              }
              return changed.readLazily(path, trustsNames);
            });
  }

  private LazyModel lazy(Path path, boolean trustsNames) {
    Reading reading = reading();
    Contents contents = scheduled(path, reading);
    if (contents instanceof Contents.OfProgram program
        && (initial == null || trustsNames || program.space().mayBeInfinite())
        && flags.additions().states().isEmpty()) {
      ProgramSpace unbuilt =
          initial == null
              ? program.space()
              : InitialDistribution.named(initial, program.space(), reading);
      if (unbuilt != null) {
        return new LazyModel(unbuilt, reading.limits());
      }
    }
    Model built = model(contents, reading, trustsNames ? StagedExplorer.FIRST_SIZE : 0);
    return new LazyModel(new StateSpace.Built(built), reading.limits());
  }

  private Reading reading() {
    return new Reading(constants, flags, new SizeLimits(maxStates), compute, new ArrayList<>());
  }

  /** A program in stages may be built on only {@code size} states at first; 0 for the default. */
  private Model model(Contents contents, Reading reading, long size) {
    Model model;
    if (contents instanceof Contents.OfStages changing) {
      if (!flags.additions().phases().isEmpty()) {
        throw new InputException("the model has events of its own, which cannot go with --phases");
      }
      model = Staging.model(changing.stages(), initial, size, reading);
    } else {
      ModelParts parts = parts(contents, reading);
      model =
          parts.model(InitialDistribution.of(initial, parts, reading), initial != null, List.of());
    }
    return (flags.additions().states().isEmpty() ? model : StatesFiles.addTo(whole(model), reading))
        .noting(reading.notes())
        .notingItsStart();
  }

  private ModelParts parts(Contents contents, Reading reading) {
    if (contents instanceof Contents.OfProgram program) {
      try (Builder builder = new Builder(program.space(), null, reading.limits(), compute)) {
        return builder.parts(reading.notes());
      }
    }
    return ((Contents.OfChain) contents).chain();
  }

  private Contents scheduled(Path path, Reading reading) {
    Additions additions = flags.additions();
    if (!additions.period().isEmpty()
        && additions.phases().isEmpty()
        && additions.schedule().isEmpty()) {
      throw new InputException("--period repeats --phases or a --schedule; give one of them");
    }
    return additions.schedule().isEmpty()
        ? contents(path, reading)
        : Staging.scheduled(own -> contents(path, own), reading);
  }

  private Contents contents(Path path, Reading reading) {
    if (Files.isRegularFile(path.resolve("manifest.json"))) {
      throw new InputException(
              "this is the folder of a reduction, which info and solve open; for anything else name"
                  + " the original"
                  + (Files.exists(path.resolve("quotient.tra")) ? ", or quotient.tra in it" : ""))
          .at(path.toString());
    }
    return InputFile.read(
        path,
        reading,
        file -> {
          Format format = Formats.ofModel(file);
          String fault = misplacedFlag(format.takes(), reading);
          if (fault != null) {
            throw new InputException(fault + ", and this is " + format.description());
          }
          return format.read(file, reading);
        });
  }

  /** What the first flag that a format does not take is meant for; null if it takes them all. */
  private @Nullable String misplacedFlag(Set<Takes> takes, Reading reading) {
    Additions additions = flags.additions();
    boolean hasTable = takes.contains(Takes.COLUMNS) || !additions.states().isEmpty();
    if (!reading.constants().isEmpty() && !takes.contains(Takes.CONSTANTS)) {
      return (constants.isEmpty() ? "--schedule" : "--const")
          + " is for PRISM, JANI and SBML models";
    } else if (!additions.phases().isEmpty() && !hasTable) {
      return "--phases is for tables, also those of --states, as --schedule is for programs";
    } else if (!additions.where().isEmpty() && !hasTable) {
      return "--where is for tables";
    } else if (!flags.columns().isEmpty() && !takes.contains(Takes.COLUMNS)) {
      return "--columns is for tables";
    } else if (!flags.sheet().isEmpty() && !takes.contains(Takes.SHEET)) {
      return "--sheet is for workbooks and .npz files";
    } else if (additions.molecules() && !takes.contains(Takes.UNITS)) {
      return "--molecules is for SBML models";
    } else if (takes.contains(Takes.MEANING)) {
      return null;
    } else if (flags.transpose() || flags.weights() != null) {
      return (flags.transpose() ? "--transpose" : "--weights") + " is for matrices and tables";
    }
    return flags.rescale() && initial == null ? "--rescale is for matrices and tables" : null;
  }
}
