package org.chainfold.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.chainfold.chain.Census;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Phases;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.io.explicit.TransitionFormat;
import org.chainfold.io.format.Format;
import org.chainfold.io.reduction.ReductionFiles;
import org.chainfold.io.reduction.ReductionFolder;
import org.chainfold.io.reduction.ReductionWriter;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.ReducedModel;
import org.chainfold.symbolic.Builder;
import org.jspecify.annotations.Nullable;

/**
 * A model file with the settings it is read by, in a form that another process can repeat.
 *
 * @param maxStates the limit on states, or 0 for the default
 */
@Internal
public record ModelSource(
    Path path,
    Map<String, String> constants,
    Flags flags,
    @Nullable String initial,
    @Nullable Double rate,
    long maxStates) {

  /** A file read with no settings but constants. */
  public static ModelSource of(Path path, Map<String, String> constants) {
    return new ModelSource(path, constants, Flags.NONE, null, null, 0);
  }

  /** The files that are read with a model's because they stand beside it. */
  public static List<Path> companions(Path path) {
    // A pipe can be read only once.
    if (!Files.isRegularFile(path)) {
      return Files.isDirectory(path) ? ReductionWriter.filesIn(path) : List.of();
    }
    Format format = InputFile.read(path, Reading.plain(), Formats::ofModel);
    return format instanceof TransitionFormat explicit ? explicit.companions(path) : List.of();
  }

  /** Reads the model. */
  public Model read(Compute compute) {
    Model model = new ModelReader(constants, flags, maxStates, initial, compute).read(path);
    return rate == null ? model : model.withRate(rate);
  }

  /**
   * Reads it without exploring it, unless a start or a rate needs all its states; with {@code
   * isForced} only a start without names does.
   */
  public LazyModel readLazily(Compute compute, boolean isForced) {
    if (rate != null && !isForced) {
      return new LazyModel(new StateSpace.Built(read(compute)), new SizeLimits(maxStates))
          .readBy(
              values -> {
                Map<String, String> all = new LinkedHashMap<>(constants);
                all.putAll(values);
                return new ModelSource(path, all, flags, initial, rate, maxStates)
                    .readLazily(compute, false);
              });
    }
    LazyModel model =
        new ModelReader(constants, flags, maxStates, initial, compute).readLazily(path, isForced);
    return rate == null ? model : model.withRate(rate);
  }

  /** Whether it is the folder of a reduction, if it is anything. */
  public boolean isReduction() {
    return Files.isDirectory(path);
  }

  /** Opens that, from the chosen start. */
  public ReducedModel reopen(Consumer<String> notes) {
    ReducedModel small = ReductionFolder.open(path);
    List<String> given = new ModelSource(path, constants, flags, null, rate, maxStates).arguments();
    given.removeIf(word -> initial != null && word.equals("--rescale"));
    if (given.size() > 1) {
      throw new InputException(
              given.get(1).replaceFirst("=.*", "")
                  + " is for the original model, and this is its reduction; leave it out, or reduce"
                  + " again with it")
          .at(path.toString());
    } else if (small.isOnBlocks()) {
      notes.accept(
          "The states of this reduction are blocks, which stand for "
              + Numbers.count(small.source().states())
              + " states.");
    }
    String chosen = initial;
    return chosen == null
        ? small
        : small.withInitial(
            small.isOnBlocks()
                ? ReductionFiles.onBlocks(path, small, states -> start(chosen, states, notes))
                : start(chosen, small.states(), notes));
  }

  /** A start as {@code --initial} gives it, on the states of a model that was read. */
  public double[] start(String choice, Model model, Consumer<String> notes) {
    ModelParts parts = new ModelParts(model.chain());
    parts.nameStates(model::stateName);

    Reading reading =
        new Reading(Map.of(), flags, new SizeLimits(0), Compute.plain(), new ArrayList<>());
    double[] start = InitialDistribution.of(choice, parts, reading);
    reading.notes().forEach(notes);
    return start;
  }

  /** Its size and its graph, for which a program need not be built. */
  public Census census(Compute compute) {
    LazyModel model = readLazily(compute, false);
    if (model.space() instanceof ProgramSpace space) {
      try (Builder builder = new Builder(space, null, model.limits(), compute)) {
        return builder.census();
      }
    }
    Phases phases = model.build().origin().phases();
    if (phases == null) {
      return Census.of(model.build());
    }
    Model whole = phases.outside() < 0 ? model.build() : read(compute);
    String count = Numbers.count(phases.starts().size());
    String note = "The chain has " + count + " phases; these are the transitions of the first.";
    return Census.of(whole.noting(List.of(note)));
  }

  /** The file and settings as arguments of a command. */
  public List<String> arguments() {
    String file = path.toString();
    List<String> words = new ArrayList<>(List.of(file.startsWith("-") ? "./" + file : file));
    constants.forEach((name, value) -> Collections.addAll(words, "--const", name + "=" + value));
    BiConsumer<String, @Nullable Object> option =
        (name, value) -> words.addAll(value == null ? List.of() : List.of(name, value.toString()));
    words.addAll(flags.arguments());
    option.accept("--initial", initial);
    option.accept("--rate", rate);
    option.accept("--max-states", maxStates == 0 ? null : maxStates);
    return words;
  }
}
