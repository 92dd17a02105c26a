package org.chainfold.language.sbml;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Command;
import org.chainfold.language.Expr;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Scope;
import org.chainfold.language.Stage;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/**
 * Compiles a reaction network as a CTMC: a variable for each species that can change, and a command
 * for each reaction, whose kinetic law is its rate. Each time with an event begins a new stage.
 */
@Internal
public final class SbmlLanguage {
  // What computing a count from a concentration may leave of a fraction, as a share of it.
  private static final double ROUNDING = 1e-9;
  private static final Term ALWAYS = Term.value(Term.Type.BOOL, 1);

  private final Element model;
  private final Symbols symbols;
  private final Scope start = new Scope();
  private final Set<String> setByEvents;
  private final List<String> counted;
  private final Map<String, Double> values = new LinkedHashMap<>();
  private final List<int[]> changes;

  private SbmlLanguage(Element sbml, Map<String, String> constants) {
    model = Document.modelIn(sbml);
    symbols = new Symbols(model);
    setByEvents =
        model.listOf("Events").stream()
            .flatMap(event -> event.listOf("EventAssignments").stream())
            .map(each -> symbols.target(each, "variable"))
            .collect(Collectors.toSet());
    counted =
        model.listOf("Species").stream()
            .filter(species -> !symbols.hasRule(species.id()) && !isHeld(species))
            .map(Element::id)
            .toList();
    if (counted.isEmpty()) {
      throw model.error(
          "the model has no species that reactions can change, and so is no reaction network");
    }
    symbols
        .declared()
        .forEach(
            (id, element) -> {
              if (!symbols.hasRule(id)) {
                start.addConstant(id, Term.Type.DOUBLE, symbols.atStart(id), element.line());
              }
            });
    symbols.addFormulas(start);
    constants.forEach((name, text) -> start.override(name, text, PrismLanguage::expression));
    symbols
        .declared()
        .forEach(
            (id, element) -> {
              if (!symbols.hasRule(id)
                  && (symbols.atStart(id) != null
                      || constants.containsKey(id)
                      || element.name().equals("species"))) {
                values.put(
                    id,
                    start.evaluate(
                        Symbols.name(id, element.line()), Map.of(), Term.Type.DOUBLE, id));
              }
            });
    changes = model.listOf("Reactions").stream().map(this::change).toList();
  }

  /** The stages of a model; {@code source} names its file in messages. */
  public static List<Stage> compile(
      Element root, Map<String, String> constants, String source, Compute compute) {
    return DeepStack.run(() -> new SbmlLanguage(root, constants).stages(source, compute));
  }

  private static boolean isBoundary(Element species) {
    return species.is("boundaryCondition") || species.is("constant");
  }

  private boolean isHeld(Element species) {
    return isBoundary(species) && !setByEvents.contains(species.id());
  }

  private static int count(double amount, Element place, String what) {
    double whole = Math.rint(amount);
    if (!(Math.abs(amount - whole) <= ROUNDING * whole && whole < Integer.MAX_VALUE)) {
      throw place.error(
          what
              + " is "
              + Numbers.plain(amount)
              + ", a fractional count or one out of range; give amounts as numbers of molecules");
    }
    return (int) whole;
  }

  /** What a reaction adds to each species that is counted. */
  private int[] change(Element reaction) {
    if (reaction.is("fast")) {
      throw reaction.error(
          reaction.describe() + " is fast, which is not supported; give it a large rate instead");
    }
    int[] change = new int[counted.size()];
    for (int sign : new int[] {-1, 1}) {
      for (Element part : reaction.listOf(sign < 0 ? "Reactants" : "Products")) {
        Element species = symbols.declared().get(part.required("species"));
        if (species == null || !species.name().equals("species")) {
          throw part.error(
              "there is no species '"
                  + part.get("species")
                  + "'; declare it, or mend its spelling");
        } else if (part.child("stoichiometryMath").isPresent()) {
          throw part.error(
              "a stoichiometry that is a formula is not supported; write it as a number");
        } else if (!isBoundary(species) && counted.contains(species.id())) {
          double amount =
              part.get("stoichiometry").isEmpty()
                  ? 1
                  : MathMl.parse(part.get("stoichiometry"), part);
          change[counted.indexOf(species.id())] +=
              sign * count(amount, part, "the stoichiometry of " + species.id());
        }
      }
    }
    return change;
  }

  private int[] counts() {
    return counted.stream()
        .mapToInt(
            id ->
                count(
                    Objects.requireNonNull(values.get(id)),
                    Objects.requireNonNull(symbols.declared().get(id)),
                    "the initial amount of " + id))
        .toArray();
  }

  private List<Stage> stages(String source, Compute compute) {
    NavigableMap<BigDecimal, List<Element>> events =
        Events.byTime(
            model,
            symbols,
            start,
            id -> values.containsKey(id) && !counted.contains(id) && !setByEvents.contains(id));
    values.putAll(
        evaluated(
            Objects.requireNonNullElse(events.remove(BigDecimal.ZERO), List.of()),
            BigDecimal.ZERO,
            start));
    int[] counts = counts();
    boolean jumps = counted.stream().anyMatch(setByEvents::contains);
    List<Variable> variables =
        IntStream.range(0, counts.length)
            .mapToObj(
                i ->
                    new Variable(
                        counted.get(i),
                        Term.Type.INT,
                        0,
                        jumps ? Integer.MAX_VALUE : Conservation.limit(i, changes, counts),
                        -1))
            .toList();
    Term initial =
        Term.joined(
            Operator.AND,
            IntStream.range(0, counts.length)
                .mapToObj(i -> variables.get(i).is(i, counts[i]))
                .toList());
    List<Stage> stages =
        new ArrayList<>(
            List.of(
                new Stage(
                    BigDecimal.ZERO,
                    new ProgramSpace(program(variables, initial), source, compute),
                    null)));
    events.forEach(
        (time, assignments) -> {
          Scope before = scope();
          Map<Boolean, List<Element>> byKind =
              assignments.stream()
                  .collect(
                      Collectors.partitioningBy(each -> counted.contains(each.get("variable"))));
          List<Element> ofSpecies = Objects.requireNonNull(byKind.get(true));
          Command.Branch jump =
              new Command.Branch(
                  ALWAYS,
                  ofSpecies.stream()
                      .mapToInt(each -> counted.indexOf(each.get("variable")))
                      .toArray(),
                  ofSpecies.stream()
                      .map(
                          each ->
                              wholeAmount(
                                  each,
                                  before.compile(
                                      assigned(each, time),
                                      Map.of(),
                                      Term.Type.DOUBLE,
                                      "an event's value")))
                      .toArray(Term[]::new));
          values.putAll(evaluated(Objects.requireNonNull(byKind.get(false)), time, before));
          stages.add(
              new Stage(
                  time,
                  new ProgramSpace(program(variables, initial), source, compute),
                  ofSpecies.isEmpty() ? null : jump));
        });
    return stages;
  }

  private static Term wholeAmount(Element assignment, Term amount) {
    return amount.isValue()
        ? Term.value(
            Term.Type.INT,
            count(
                amount.constantValue(),
                assignment,
                "the new amount of " + assignment.get("variable")))
        : Term.apply(Operator.WHOLE, List.of(amount));
  }

  private Expr assigned(Element assignment, BigDecimal time) {
    return symbols.assigned(
        assignment.get("variable"),
        assignment,
        MathMl.number(time.doubleValue(), assignment.line()));
  }

  private Map<String, Double> evaluated(List<Element> assignments, BigDecimal time, Scope before) {
    Map<String, Double> found = new HashMap<>();
    assignments.forEach(
        each ->
            found.put(
                each.get("variable"),
                before.evaluate(
                    assigned(each, time),
                    Map.of(),
                    Term.Type.DOUBLE,
                    "the value that an event gives " + each.get("variable"))));
    return found;
  }

  /** With the values that the constants have at present. */
  private Scope scope() {
    Scope scope = new Scope();
    symbols
        .declared()
        .forEach(
            (id, element) -> {
              Double value = values.get(id);
              if (counted.contains(id)) {
                scope.addVariable(id, Term.Type.INT, counted.indexOf(id), element.line());
              } else if (!symbols.hasRule(id)) {
                scope.addConstant(
                    id,
                    Term.Type.DOUBLE,
                    value == null ? null : MathMl.number(value, element.line()),
                    element.line());
              }
            });
    symbols.addFormulas(scope);
    return scope;
  }

  private Program program(List<Variable> variables, Term initial) {
    Scope scope = scope();
    List<Element> reactions = model.listOf("Reactions");
    Command[] commands =
        IntStream.range(0, reactions.size())
            .mapToObj(i -> command(reactions.get(i), changes.get(i), scope))
            .toArray(Command[]::new);
    List<Program.Reward> rewards = new ArrayList<>();
    for (Element species : model.listOf("Species")) {
      Term amount =
          scope.compile(
              Symbols.name(species.id(), species.line()), Map.of(), Term.Type.DOUBLE, species.id());
      rewards.add(
          new Program.Reward(
              species.id(),
              rewards.size() + 1,
              List.of(new Program.RewardItem(null, ALWAYS, amount, species.line()))));
    }
    return new Program(
        ChainType.CTMC,
        scope,
        variables,
        commands.length == 0 ? List.of() : Program.Action.of("", new Command[][] {commands}),
        List.of(),
        rewards,
        new Program.Label("init", initial, model.line()),
        PropertyFile.NONE);
  }

  // A reaction waits for the molecules that it uses up, whatever its law says without them.
  private Command command(Element reaction, int[] change, Scope scope) {
    int line = reaction.line();
    Expr law = Symbols.name(reaction.id(), line);
    Expr zero = MathMl.number(0, line);
    Expr backwards =
        new Expr(
            Expr.Kind.FAULT,
            "the kinetic law is negative, as that of a reversible reaction can be; split it into a"
                + " forward and a backward reaction",
            List.of(zero),
            line);
    Term rate =
        scope.compile(
            Expr.operator("?", Expr.operator("<", law, zero), backwards, law),
            Map.of(),
            Term.Type.DOUBLE,
            "a kinetic law");
    int[] changed = IntStream.range(0, change.length).filter(i -> change[i] != 0).toArray();
    BiFunction<Operator, Integer, Term> withChange =
        (operator, i) ->
            Term.apply(
                operator,
                List.of(
                    Term.variable(Term.Type.INT, i),
                    Term.value(Term.Type.INT, Math.abs(change[i]))));
    Term hasMolecules =
        Term.joined(
            Operator.AND,
            Arrays.stream(changed)
                .filter(i -> change[i] < 0)
                .mapToObj(i -> withChange.apply(Operator.AT_LEAST, i))
                .toList());
    Term fires =
        Term.apply(
            Operator.AND,
            List.of(hasMolecules, scope.compile(Expr.operator("!=", law, zero), Map.of())));
    // Level 2 takes a reaction as reversible unless it says otherwise.
    Term guard =
        reaction.get("reversible").matches("false|0")
            ? fires
            : Term.apply(
                Operator.OR,
                List.of(fires, scope.compile(Expr.operator("<", law, zero), Map.of())));
    Command.Branch branch =
        new Command.Branch(
            rate,
            changed,
            Arrays.stream(changed)
                .mapToObj(i -> withChange.apply(change[i] < 0 ? Operator.MINUS : Operator.PLUS, i))
                .toArray(Term[]::new));
    return new Command(
        guard,
        null,
        new Command.Branch[] {branch},
        "line " + line + ", in the reaction " + reaction.id());
  }
}
