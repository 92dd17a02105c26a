package org.chainfold.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.chainfold.solve.Exploration;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Method;
import org.chainfold.solve.PartialSearch;
import org.chainfold.solve.Preferences;
import org.chainfold.symbolic.Observation;
import org.jspecify.annotations.Nullable;

/** Answers properties of a program, in which the states that decide them are never expanded. */
final class ProgramChecker implements AutoCloseable {
  private final ProgramSpace space;
  private final Properties properties;
  private final List<Options> settings;
  private final boolean hasOneStart;
  private final List<Names> names;
  private final ProgramSpace shared;
  private final Exploration.Mode mode;
  private final Exploration exploration;

  /**
   * For each of some settings of the constants.
   *
   * @param chosen a model whose start a quotient takes in place of the program's
   */
  ProgramChecker(
      ProgramSpace space,
      @Nullable Model chosen,
      SizeLimits limits,
      Properties properties,
      List<Options> settings) {
    this.space = space;
    this.properties = properties;
    this.settings = settings;
    hasOneStart = chosen == null && space.hasOneStart();
    Model outline = space.outline();
    names =
        settings.stream()
            .map(each -> new Names(outline, null, properties.file(), each.constants()))
            .toList();
    List<Term> conditions =
        names.stream()
            .flatMap(
                each ->
                    properties.asked().stream()
                        .map(entry -> new Absorption(entry.formula(), each, space).decided()))
            .toList();
    shared = space.of(space.program().absorbingIn(Term.joined(Operator.AND, conditions)));
    Preferences preferences = settings.get(0).preferences();
    mode = settings.get(0).mode().with(preferences.method());
    exploration = new Exploration(shared, chosen, limits, mode, preferences.compute());
  }

  /** The answers for each setting. Once the whole model is built, it serves all that are left. */
  List<List<Answer>> each() {
    List<List<Answer>> all =
        Stream.<List<Answer>>generate(ArrayList::new).limit(settings.size()).toList();
    List<PropertyFile.Entry> asked = properties.asked();
    int done = 0;
    for (; done < asked.size() && !exploration.isBuilt(); done++) {
      PropertyFile.Entry entry = asked.get(done);
      boolean isReady = exploration.begin(() -> observation(entry, names));
      if (exploration.isBuilt() || mode == Exploration.Mode.BUILD) {
        break;
      }
      List<Answer> answers = answers(entry, isReady);
      IntStream.range(0, all.size()).forEach(i -> all.get(i).add(answers.get(i)));
    }
    if (done < asked.size()) {
      List<List<Answer>> rest =
          ChainChecker.each(
              exploration.model(), properties.asking(asked.subList(done, asked.size())), settings);
      IntStream.range(0, all.size()).forEach(i -> all.get(i).addAll(rest.get(i)));
    }
    for (int i = 0; i < all.size(); i++) {
      for (int place = 0; place < asked.size(); place++) {
        all.get(i).set(place, withTieDecided(all.get(i).get(place), asked.get(place), i));
      }
    }
    return all;
  }

  /**
   * Fractions may serve on the quotient, where the chain is too large or only its orbits are known.
   */
  private Answer withTieDecided(Answer answer, PropertyFile.Entry entry, int setting) {
    Optional<Observation> seen =
        answer.kind() == Answer.Kind.UNDECIDED && mode == Exploration.Mode.AUTO
            ? observation(entry, List.of(names.get(setting)))
            : Optional.empty();
    return seen.flatMap(
            observed ->
                exploration.withQuotient(
                    observed,
                    quotient ->
                        new ChainChecker(quotient, null, properties, settings.get(setting))
                            .of(entry)))
        .filter(other -> other.problem().isEmpty())
        .orElse(answer);
  }

  private Optional<Observation> observation(PropertyFile.Entry entry, List<Names> each) {
    Optional<Observation> seen = Observer.of(entry.formula(), each, space, hasOneStart);
    if (seen.isEmpty() && mode == Exploration.Mode.SYMBOLIC) {
      throw new InputException(
          properties.about(
              entry,
              "the filters first, print and printall need single states in their order, which"
                  + " --method symbolic does not keep; use min or max"));
    }
    return seen;
  }

  /** Those of one property, for each setting. */
  private List<Answer> answers(PropertyFile.Entry entry, boolean isReady) {
    List<Answer> answers = new ArrayList<>();
    if (entry.formula() == null) {
      return Collections.nCopies(
          settings.size(),
          Answer.none(entry, Answer.Kind.ERROR, properties.about(entry, entry.fault())));
    }
    for (int i = 0; i < settings.size() && !isReady && !exploration.isReady(); i++) {
      answers.add(new Property(entry, names.get(i), settings.get(i)).answer());
    }
    if (answers.size() < settings.size()) {
      ChainChecker.each(
              exploration.model(),
              properties.asking(List.of(entry)),
              settings.subList(answers.size(), settings.size()))
          .forEach(one -> answers.add(one.get(0)));
    }
    return answers;
  }

  @Override
  public void close() {
    exploration.close();
  }

  private final class Property implements PartialSearch.Question<Answer> {
    private final PropertyFile.Entry entry;
    private final Options options;
    private final Absorption absorption;
    private final ProgramSpace own;
    private String need = "";

    Property(PropertyFile.Entry entry, Names itsNames, Options options) {
      this.entry = entry;
      this.options = options;
      absorption = new Absorption(entry.formula(), itsNames, space);
      Term decided = absorption.decided();
      boolean isShared =
          properties.size() * settings.size() == 1
              || (decided.isValue() && decided.constantValue() == 0);
      own = isShared ? shared : space.of(space.program().absorbingIn(decided));
    }

    Answer answer() {
      try {
        return new PartialSearch<>(this, exploration, options.preferences()).answer();
      } catch (InputException fault) {
        return error(String.valueOf(fault.getMessage()));
      }
    }

    private Answer error(String message) {
      return Answer.none(entry, Answer.Kind.ERROR, properties.about(entry, message));
    }

    @Override
    public ProgramSpace space() {
      return own;
    }

    @Override
    public Optional<StateSpace.Unbuilt> withGoal() {
      return absorption
          .goal()
          .filter(goal -> hasOneStart || space.hasChosenStart())
          .map(goal -> own.of(own.program().measuring(new Program.Label("goal", goal, 1))));
    }

    @Override
    public double horizon() {
      return absorption.horizon();
    }

    @Override
    public double allowed(double value) {
      return options.allowed(value);
    }

    @Override
    public Answer onWhole(Model model) {
      return new ChainChecker(model, null, properties, options).of(entry);
    }

    // Tighter rounds can help only once the loss is below the rounding of the first.
    @Override
    public Optional<PartialSearch.Verdict<Answer>> onWindow(
        Model model, boolean isClosed, boolean tightens) {
      SinkState outside = new SinkState(model.chain().states() - 1, own);
      Options counted = options.by(options.preferences().on(exploration.compute()), options.mode());
      Answer answer;
      try {
        answer =
            new ChainChecker(model, outside, properties, counted)
                .of(entry, isClosed ? ChainChecker.MAX_ROUNDS : tightens ? 3 : 1);
      } catch (SinkState.NeedsTheWhole what) {
        need = String.valueOf(what.getMessage());
        return Optional.empty();
      }
      answer = outside.honest(answer, why -> properties.about(entry, why));
      return Optional.of(verdict(answer.by(Method.WINDOW.id())));
    }

    private PartialSearch.Verdict<Answer> verdict(Answer answer) {
      return new PartialSearch.Verdict<>(
          answer,
          answer.problem().isEmpty() || answer.kind() == Answer.Kind.ERROR || answer.isTiny(),
          answer.value(),
          answer.kind() == Answer.Kind.UNDECIDED ? Double.NaN : answer.bound());
    }

    @Override
    public PartialSearch.Verdict<Answer> of(Intervals probability, String method) {
      String problem =
          options.isMetBy(probability)
              ? ""
              : properties.about(entry, options.shortfall(probability));
      return verdict(
          new Answer(entry, Answer.Kind.NUMBER, probability, probability, method, problem));
    }

    @Override
    public Answer explored(Answer answer, long states, String loss) {
      return (loss.isEmpty()
              ? answer
              : answer.because(
                  properties.about(entry, "the tolerance could not be certified: about " + loss)))
          .took(Answer.Effort.ofWindow(states, space.notes()));
    }

    @Override
    public Answer refused(InputException cause) {
      return error(need + " needs the whole chain, which cannot be built: " + cause.getMessage());
    }
  }
}
