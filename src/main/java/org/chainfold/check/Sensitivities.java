package org.chainfold.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.Suggestions;
import org.chainfold.derivative.Dual;
import org.chainfold.derivative.ProgramParameters;
import org.chainfold.derivative.TableParameters;
import org.chainfold.language.Command;
import org.chainfold.language.Constants;
import org.chainfold.language.ExpressionGraph;
import org.chainfold.language.Operator;
import org.chainfold.language.ParametricChain;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Settings;
import org.chainfold.window.Window;

/**
 * Finds the chain on which properties are differentiated, and the constants that can have a
 * derivative.
 */
final class Sensitivities {
  private static final int FIRST_WINDOW = 1 << 10;
  private static final int MOST_WINDOW = 1 << 20;

  private final LazyModel model;
  private final Properties properties;
  private final Options options;
  private final ParametricChains chains;
  // For each constant that is asked for, why it has no derivative, or "".
  private final Map<String, String> reasons = new LinkedHashMap<>();
  private final Map<String, Term> values = new HashMap<>();

  Sensitivities(LazyModel model, Properties properties, Options options) {
    this.model = model;
    this.properties = properties;
    this.options = options;
    chains = new ParametricChains(model, properties, List.of(options), 1);
  }

  /** By some constants or transitions, or if none is named by all of the model's. */
  List<Sensitivity> by(List<String> named) {
    if (model.space() instanceof StateSpace.Built built) {
      built.model().requireOneChain("a derivative");
    }
    ProgramSpace space = chains.space().orElse(null);
    if (space == null) {
      return ofTable(model.build(), named);
    }
    Set<String> ofModel = new Constants(space.program()).values().keySet();
    values.putAll(
        new Names(space.outline(), null, properties.file(), options.constants()).constants());
    Map<String, String> places = chains.structural(space);
    Set<String> unbalanced = unbalanced(space.program());
    for (String name : named.isEmpty() ? ofModel : named) {
      Term value = values.get(name);
      if (value == null) {
        throw new InputException(
            "there is no constant "
                + name
                + " with a value; "
                + Suggestions.of(name, values.keySet().stream().sorted(), ""));
      }
      reasons.put(
          name,
          value.type() != Term.Type.DOUBLE
              ? "it is of type " + value.type() + ", not double"
              : places.containsKey(name)
                  ? "it stands in " + places.get(name)
                  : unbalanced.contains(name) ? ProgramParameters.UNBALANCED : "");
    }
    if (reasons.isEmpty()) {
      throw new InputException(
          "the model has no constants; declare the rates in question as const double");
    }
    List<String> open =
        reasons.keySet().stream().filter(name -> "".equals(reasons.get(name))).toList();
    if (options.settings().mode != Settings.Mode.LAZY
        && !(model.space() instanceof ProgramSpace && space.mayBeInfinite())) {
      try {
        return on(chains.of(space, open, false, true).asItIs());
      } catch (InputException fault) {
        if (!fault.isTooLarge() || options.settings().mode == Settings.Mode.BUILD) {
          throw fault;
        }
      }
    }
    return model.space() instanceof ProgramSpace
        ? onWindows(chains.relevance(space).space(), open)
        : on(chains.of(space, open, false, true).asItIs());
  }

  /**
   * Those that change a command's sum in one valuation. They would give the program a fault at
   * other values.
   */
  private Set<String> unbalanced(Program program) {
    List<String> names =
        values.entrySet().stream()
            .filter(each -> each.getValue().type() == Term.Type.DOUBLE)
            .map(Map.Entry::getKey)
            .toList();
    ExpressionGraph graph = new ExpressionGraph(names, true);
    int[] sums =
        program
            .commands()
            .filter(command -> command.rate() != null || program.type() == ChainType.DTMC)
            .map(
                command ->
                    Term.joined(
                        Operator.PLUS,
                        Stream.of(command.branches()).map(Command.Branch::weight).toList()))
            .filter(sum -> sum.lastVariable() < 0)
            .mapToInt(sum -> graph.of(sum, new int[0]))
            .toArray();
    Dual[] nodes = Dual.of(graph, graph.values());
    return Arrays.stream(sums)
        .flatMap(node -> ProgramParameters.unbalanced(nodes[node]))
        .mapToObj(names::get)
        .collect(Collectors.toSet());
  }

  private List<Sensitivity> ofTable(Model table, List<String> named) {
    TableParameters parameters = new TableParameters(table);
    int[] wanted =
        named.isEmpty()
            ? parameters.changing().toArray()
            : named.stream().mapToInt(parameters::placeOf).toArray();
    Differentiator differentiator =
        new Differentiator(table, parameters, List.of(), properties, options);
    return properties.asked().stream().map(entry -> differentiator.of(entry, wanted)).toList();
  }

  static List<Sensitivity> on(
      ParametricChain.Instance instance, Properties properties, Options options) {
    List<String> open = instance.chain().graph().parameters();
    Differentiator differentiator =
        new Differentiator(
            instance.model(), new ProgramParameters(instance), open, properties, options);
    return properties.asked().stream()
        .map(entry -> differentiator.of(entry, IntStream.range(0, open.size()).toArray()))
        .toList();
  }

  /** With the constants that have no derivative in their places. */
  private List<Sensitivity> on(ParametricChain.Instance instance) {
    List<Sensitivity> all = new ArrayList<>();
    for (Sensitivity found : on(instance, properties, options)) {
      Iterator<Derivative> open = found.derivatives().iterator();
      List<Derivative> listed = new ArrayList<>();
      if (!open.hasNext() && found.problem().isPresent()) {
        all.add(new Sensitivity(found.answer(), reasons.size(), found.problem().get()));
        continue;
      }
      reasons.forEach(
          (name, reason) ->
              listed.add(
                  reason.isEmpty()
                      ? open.next()
                      : Derivative.none(
                          name, Objects.requireNonNull(values.get(name)).constantValue(), reason)));
      all.add(new Sensitivity(found.answer(), listed, found.problem().orElse("")));
    }
    return all;
  }

  /**
   * On ever larger windows that nothing leaves, until the derivatives stay the same. Nothing is
   * proved of the rest, so they have no bound, unless a window holds all states.
   */
  private List<Sensitivity> onWindows(ProgramSpace space, List<String> open) {
    Compute compute = options.settings().compute;
    Window window = Window.atStart(space, model.limits(), compute);
    int starts = window.size();
    List<Sensitivity> last = List.of();
    boolean isSettled = false;
    for (long size = (long) compute.threshold(FIRST_WINDOW);
        !isSettled
            && (last.isEmpty()
                || (!window.isFull()
                    && (model.limits().isChosen() || window.size() < compute.threshold(MOST_WINDOW))
                    && !TimeLimit.isReached()));
        size = 3L * window.size()) {
      int before = window.size();
      window.grow(before == starts ? window.start() : Distributions.uniform(before), size, size, 0);
      if (window.size() == before && !last.isEmpty()) {
        break;
      }
      Model shape =
          space.describe(
              window.states(), MarkovChain.still(space.type(), window.size()), window.start());
      List<Sensitivity> found =
          on(
              new ParametricChain(space.program(), shape, new ExpressionGraph(open, true), true)
                  .asItIs());
      if (window.isClosed()) {
        return found;
      }
      List<Sensitivity> earlier = last;
      isSettled =
          !last.isEmpty()
              && IntStream.range(0, found.size())
                  .allMatch(i -> agree(found.get(i), earlier.get(i)));
      last = found;
    }
    List<Answer> answers = new Checker(model, options).check(properties);
    String why =
        "its derivatives are those of a window of "
            + Numbers.count(window.size())
            + " states, and have no bound; "
            + (isSettled
                ? "a window of a third of that size gave the same"
                : "they had not settled")
            + ". For a bound, give the variables ranges that can be built";
    List<Sensitivity> all = new ArrayList<>();
    for (Sensitivity found : last) {
      Answer answer = answers.get(all.size());
      all.add(
          found.derivatives().isEmpty()
              ? new Sensitivity(answer, reasons.size(), found.problem().orElse(""))
              : new Sensitivity(
                  answer,
                  found.derivatives().stream()
                      .map(
                          each ->
                              each.exists()
                                  ? new Derivative(
                                      each.name(),
                                      each.at(),
                                      each.value(),
                                      Double.POSITIVE_INFINITY,
                                      each.elasticity(),
                                      "")
                                  : each)
                      .toList(),
                  properties.about(properties.asked().get(all.size()), why)));
    }
    return all;
  }

  private boolean agree(Sensitivity one, Sensitivity other) {
    double[] a = one.gradient();
    double[] b = other.gradient();
    // A goal may lie beyond both windows.
    boolean hasGoal =
        one.answer().kind() != Answer.Kind.NUMBER
            || (one.answer().value() != 0 && Double.isFinite(one.answer().value()));
    return hasGoal
        && one.derivatives().size() == other.derivatives().size()
        && IntStream.range(0, one.derivatives().size())
            .noneMatch(
                i ->
                    Math.abs(a[i] - b[i])
                        > options.allowed(a[i])
                            + one.derivatives().get(i).bound()
                            + other.derivatives().get(i).bound());
  }
}
