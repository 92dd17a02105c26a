package org.chainfold.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.chainfold.scheduler.Strategy;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Excursions;
import org.chainfold.solve.Method;
import org.chainfold.solve.Settings;
import org.chainfold.solve.UnbuiltForms;
import org.chainfold.symbolic.Builder;
import org.chainfold.symbolic.Observation;
import org.jspecify.annotations.Nullable;

/**
 * Answers properties of a program. For each, the strategies of a {@link Builder} race against
 * {@link WindowStrategies}, and the states that decide the property are never expanded.
 */
final class ProgramChecker implements AutoCloseable {
  private static final double WORK_FOR_A_TIE = 2e9;
  private static final double WORTH_A_PROOF = 1e5;

  private final @Nullable Model chosen;
  private final SizeLimits limits;
  private final Properties properties;
  private final List<Options> variants;
  private final Settings settings;
  // Whether the scheduler is free to choose how to get the chain.
  private final boolean isAuto;
  private final boolean hasOneStart;
  // By property, and then by variant.
  private final List<List<Absorption>> absorptions;
  private final List<Observation> observations;
  private final ProgramSpace shared;
  private final Builder builder;
  private final List<List<Answer>> answers;

  /**
   * For each of some variants of the constants.
   *
   * @param chosen a model whose start a quotient takes in place of the program's
   */
  ProgramChecker(
      ProgramSpace given,
      @Nullable Model chosen,
      SizeLimits limits,
      Properties properties,
      List<Options> variants) {
    this.chosen = chosen;
    this.limits = limits;
    this.properties = properties;
    this.variants = variants;
    settings = variants.get(0).settings();
    if (settings.method == Method.SYMBOLIC && settings.mode == Settings.Mode.LAZY) {
      throw Settings.lazyAndSymbolic();
    }
    isAuto = settings.mode == Settings.Mode.AUTO && settings.method != Method.SYMBOLIC;
    hasOneStart = chosen == null && given.hasOneStart();
    Relevance relevance = Relevance.of(given, hasOneStart, properties, variants);
    absorptions = relevance.absorptions();
    observations = relevance.observations();
    shared = relevance.space();
    builder = new Builder(shared, chosen, limits, settings.compute);
    answers = Stream.<List<Answer>>generate(ArrayList::new).limit(variants.size()).toList();
  }

  /** The answers for each variant. */
  List<List<Answer>> each() {
    for (int place = 0; place < properties.size(); place++) {
      if (settings.method == Method.SYMBOLIC || settings.mode == Settings.Mode.AUTO) {
        builder.aimAt(observations.get(place));
      }
      for (int variant = 0; variant < variants.size(); variant++) {
        List<Answer> own = answers.get(variant);
        Answer early = own.size() == place ? race(place, variant) : null;
        if (own.size() == place) {
          own.add(Objects.requireNonNull(early));
        }
        own.set(place, withTieDecided(own.get(place).meet(early), place, variant));
      }
    }
    return answers;
  }

  /** Answers all that the builder's chain serves, so that they share their passes. */
  private void onChain(int place, int variant, boolean hasWindow) {
    int until = builder.isBuilt() && variant == 0 ? properties.size() : place + 1;
    List<PropertyFile.Entry> served = properties.asked().subList(place, until);
    List<Options> open =
        variants.subList(variant, variants.size()).stream()
            .map(each -> hasWindow ? each.besideAWindow() : each)
            .toList();
    List<List<Answer>> found = ChainChecker.each(builder.found(), properties.asking(served), open);
    IntStream.range(0, found.size()).forEach(i -> answers.get(variant + i).addAll(found.get(i)));
  }

  /** If the builder wins, it adds its answers, and this is what the others had proved, or null. */
  private @Nullable Answer race(int place, int variant) {
    PropertyFile.Entry entry = properties.asked().get(place);
    Absorption absorption = absorptions.get(place).get(variant);
    Options options = variants.get(variant);
    Term decided = absorption.decided();
    boolean isShared =
        properties.size() * variants.size() == 1
            || (decided.isValue() && decided.constantValue() == 0);
    ProgramSpace own = isShared ? shared : shared.of(shared.program().absorbingIn(decided));
    BestAnswer proved = new BestAnswer(properties, entry, options);
    FlatQuery flat = chosen == null ? FlatQuery.of(absorption).orElse(null) : null;
    WindowStrategies window = new WindowStrategies(own, absorption, flat, limits, proved);
    if (absorption.formula() instanceof Formula.Fault fault
        && settings.mode != Settings.Mode.BUILD) {
      return properties.unanswered(entry, Answer.Kind.ERROR, fault.message());
    }
    // The property's own chain may be small where the one for all of them is not.
    try (Builder part = isShared ? null : new Builder(own, null, limits, settings.compute)) {
      int alike = variants.size() - variant;
      int questions = alike + (properties.size() - place - 1) * variants.size();
      List<Strategy> all = new ArrayList<>();
      boolean isAlone = isAuto && questions == 1;
      Runnable onShared = () -> onChain(place, variant, isAlone && window.need().isEmpty());
      Supplier<Boolean> isEndless =
          new Lazy<>(() -> own.mayBeInfinite() && Excursions.isEndless(own, settings.compute));
      // Exploring an endless program is of use only for the message that it ends with.
      BooleanSupplier isInVain =
          () -> builder.states() > WORTH_A_PROOF && window.need().isEmpty() && isEndless.get();
      BooleanSupplier mayBuild =
          () ->
              (isAuto && !isInVain.getAsBoolean())
                  || builder.isReady()
                  || (isShared && !window.need().isEmpty());
      builder.strategies(questions, alike, onShared).forEach(each -> all.add(each.once(mayBuild)));
      if (part != null) {
        List<Answer> found = answers.get(variant);
        Runnable onOwn =
            () -> found.add(new ChainChecker(part.found(), null, properties, options).of(entry));
        for (Strategy each : part.strategies(1, 1, onOwn)) {
          all.add(each.once(() -> !window.need().isEmpty()));
        }
      }
      // A window answers one question, so it cannot beat a chain that is there for several.
      for (Strategy each : window.strategies(builder)) {
        all.add(each.until(() -> builder.isReady() && !isAlone));
      }
      if (flat != null) {
        new MatrixFreeStrategies(own, flat, limits, proved)
            .strategies(builder)
            .forEach(each -> all.add(UnbuiltForms.untilHopeless(each, window::isHopeless)));
        // Several questions share a built chain, so one window cannot beat that.
        DriftStrategy.of(own, flat, limits, proved, builder)
            .forEach(each -> all.add(each.until(() -> builder.isReady() && !isAlone)));
      }

      TimeLimit.orBest(
          () -> {
            force(place);
            return settings.race(
                settings.method == Method.MATRIX_FREE ? UnbuiltForms.only(all) : all);
          },
          () -> false);
      if (proved.get() != null || answers.get(variant).size() > place) {
        return proved.get();
      } else if (TimeLimit.isReached()) {
        return Answer.unknown(entry, absorption.formula());
      }
      if (settings.method == Method.MATRIX_FREE) {
        return properties.unanswered(
            entry, Answer.Kind.ERROR, MatrixFreeStrategies.refusal(flat, own));
      }
      String refusal = (part != null ? part : builder).refusal().getMessage();
      String why = window.need() + " needs the whole chain, which cannot be built: " + refusal;
      return properties.unanswered(entry, Answer.Kind.ERROR, why);
    }
  }

  /** Gets the chain as the user has asked, if that leaves no choice. */
  private void force(int place) {
    if (settings.method == Method.SYMBOLIC
        && !Abstraction.Kind.SYMBOLIC_LUMPING.keeps(observations.get(place).needs())) {
      throw new InputException(
          properties.about(
              properties.asked().get(place),
              "the filters first, print and printall need single states in their order, which"
                  + " --method symbolic does not keep; use min or max"));
    } else if (settings.method == Method.SYMBOLIC) {
      builder.lump();
    } else if (settings.mode == Settings.Mode.BUILD) {
      builder.parts(new ArrayList<>());
    }
  }

  /**
   * Fractions may serve on the quotient, where the chain is too large or only its orbits are known.
   */
  private Answer withTieDecided(Answer answer, int place, int variant) {
    if (answer.kind() != Answer.Kind.UNDECIDED || !isAuto) {
      return answer;
    }
    try (Builder again = new Builder(shared, chosen, limits, settings.compute)) {
      again.aimAt(Observer.of(List.of(absorptions.get(place).get(variant)), hasOneStart));
      Options options = variants.get(variant);
      PropertyFile.Entry entry = properties.asked().get(place);
      return TimeLimit.orBest(() -> again.lumpWithin(WORK_FOR_A_TIE), Optional::<Model>empty)
          .map(quotient -> new ChainChecker(quotient, null, properties, options).of(entry))
          .filter(other -> other.problem().isEmpty())
          .orElse(answer);
    }
  }

  @Override
  public void close() {
    builder.close();
  }
}
