package org.chainfold.language.sbml;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.DeepStack;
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
import org.chainfold.language.sbml.Events.Assignment;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a reaction network as a CTMC: a variable for each species that can change, and a command
 * for each reaction, whose kinetic law is its rate. Each time with an event begins a new stage.
 */
@Internal
public final class SbmlLanguage {

  private final Notes notes = new Notes();
  private final Element model;
  private final Symbols symbols;
  private final Counts counts;
  private final Scope start = new Scope();
  private final List<String> counted;
  private final Map<String, Term> values = new LinkedHashMap<>();
  private final List<Reaction> reactions;
  private final NavigableMap<BigDecimal, Phase> phases = new TreeMap<>();

  /** A stage that still lacks the ranges of its variables, which all stages share. */
  private record Phase(Scope scope, List<Command> commands, Command.@Nullable Branch jump) {}

  private SbmlLanguage(Element sbml, Map<String, String> constants, boolean inMolecules) {
    model = Document.modelIn(sbml);
    boolean isLevel2 = sbml.get("level").equals("2");
    Units units = new Units(model, isLevel2, inMolecules, notes);
    symbols = new Symbols(model, isLevel2, units, notes);
    counts = new Counts(inMolecules, notes);
    counted = symbols.counted();
    Map<String, Element> withoutRule = new LinkedHashMap<>(symbols.declared());
    withoutRule.keySet().removeIf(symbols::hasRule);
    withoutRule.forEach(
        (id, each) -> start.addConstant(id, Term.Type.DOUBLE, symbols.atStart(id), each.line()));
    symbols.addFormulas(start);
    constants.forEach((name, text) -> start.override(name, text, PrismLanguage::expression));
    withoutRule.forEach(
        (id, each) -> {
          if (symbols.atStart(id) != null || constants.containsKey(id) || symbols.isSpecies(id)) {
            Expr name = Symbols.name(id, each.line());
            values.put(
                id,
                counted.contains(id)
                    ? Term.value(
                        Term.Type.DOUBLE, start.evaluate(name, Map.of(), Term.Type.DOUBLE, id))
                    : start.compile(name, Map.of()));
          }
        });
    reactions =
        model.listOf("Reactions").stream()
            .map(each -> new Reaction(each, symbols, units, start, notes))
            .toList();
    model
        .listOf("Constraints")
        .forEach(each -> notes.add(Notes.Kind.CONSTRAINT, "line " + each.line()));
  }

  /**
   * The stages of a model, with its units converted if {@code inMolecules}; {@code source} names
   * its file in messages.
   */
  public static List<Stage> compile(
      Element root,
      Map<String, String> constants,
      boolean inMolecules,
      String source,
      Compute compute) {
    return DeepStack.run(
        () -> new SbmlLanguage(root, constants, inMolecules).stages(source, compute));
  }

  private int initialCount(String id) {
    Element species = Objects.requireNonNull(symbols.declared().get(id));
    return counts.of(
        Objects.requireNonNull(values.get(id)).constantValue(),
        species,
        "the initial amount of " + id);
  }

  private List<Stage> stages(String source, Compute compute) {
    NavigableMap<BigDecimal, List<Assignment>> events =
        new Events(symbols, start, notes).byTime(model.listOf("Events"));
    set(Objects.requireNonNullElse(events.remove(BigDecimal.ZERO), List.of()), BigDecimal.ZERO);
    int[] first = counted.stream().mapToInt(this::initialCount).toArray();
    begin(BigDecimal.ZERO, null);
    events.forEach(this::execute);
    List<int[]> changes = reactions.stream().flatMap(each -> each.changes().stream()).toList();
    // An event that sets a count breaks the conservation laws.
    boolean jumps = counted.stream().anyMatch(symbols::isSetByEvents);
    List<Variable> variables = new ArrayList<>();
    List<Term> atFirst = new ArrayList<>();
    for (int i = 0; i < first.length; i++) {
      int limit = jumps ? Integer.MAX_VALUE : Conservation.limit(i, changes, first);
      variables.add(new Variable(counted.get(i), Term.Type.INT, 0, limit, -1));
      atFirst.add(variables.get(i).is(i, first[i]));
    }
    Observables observables =
        new Observables(symbols, List.copyOf(variables), first, changes, notes);
    Term initial = Term.joined(Operator.AND, atFirst);
    Map<BigDecimal, Program> programs = new TreeMap<>();
    phases.forEach((time, phase) -> programs.put(time, program(phase, observables, initial)));
    // Making the rewards adds notes, so all programs are made before the first stage.
    List<String> sentences = notes.sentences();
    List<Stage> stages = new ArrayList<>();
    programs.forEach(
        (time, program) -> {
          ProgramSpace space = new ProgramSpace(program, source, compute).noting(sentences);
          stages.add(new Stage(time, space, Objects.requireNonNull(phases.get(time)).jump()));
        });
    return stages;
  }

  private void begin(BigDecimal time, Command.@Nullable Branch jump) {
    Scope scope = scope();
    List<Command> commands =
        reactions.stream().flatMap(each -> each.commands(scope).stream()).toList();
    phases.put(time, new Phase(scope, commands, jump));
  }

  private void execute(BigDecimal time, List<Assignment> assignments) {
    List<Assignment> ofSpecies =
        assignments.stream().filter(each -> counted.contains(each.variable())).toList();
    Command.Branch jump =
        new Command.Branch(
            Term.TRUE,
            ofSpecies.stream().mapToInt(each -> counted.indexOf(each.variable())).toArray(),
            ofSpecies.stream().map(each -> newCount(each, time)).toArray(Term[]::new));
    set(assignments.stream().filter(each -> !counted.contains(each.variable())).toList(), time);
    begin(time, ofSpecies.isEmpty() ? null : jump);
  }

  private Scope before(BigDecimal time) {
    Map.Entry<BigDecimal, Phase> last = phases.lowerEntry(time);
    return last == null ? start : last.getValue().scope();
  }

  /** What an assignment makes its variable hold, in terms of the state just before. */
  private Expr assigned(Assignment assignment, BigDecimal time) {
    Expr value = assignment.value();
    if (assignment.computedAt().compareTo(time) < 0) {
      Scope then = before(assignment.computedAt());
      if (then.compile(value, Map.of()).lastVariable() >= 0) {
        throw value.error(
            assignment.event().describe()
                + " reads a count before its delay, and a Markov chain does not remember its past;"
                + " set useValuesFromTriggerTime to false");
      }
      value = MathMl.number(evaluate(value, assignment, then), value.line());
    }
    return symbols.held(assignment.variable(), value);
  }

  private static double evaluate(Expr value, Assignment assignment, Scope scope) {
    String role = "the value that an event gives " + assignment.variable();
    return scope.evaluate(value, Map.of(), Term.Type.DOUBLE, role);
  }

  private void set(List<Assignment> assignments, BigDecimal time) {
    assignments.forEach(
        each ->
            values.put(
                each.variable(),
                Term.value(Term.Type.DOUBLE, evaluate(assigned(each, time), each, before(time)))));
  }

  private Term newCount(Assignment assignment, BigDecimal time) {
    return counts.of(
        before(time).compile(assigned(assignment, time), Map.of()),
        assignment.setting(),
        "the amount of " + assignment.variable() + " at time " + time.toPlainString());
  }

  /** A scope with the values that the constants have after the events so far. */
  private Scope scope() {
    Scope scope = new Scope();
    for (Map.Entry<String, Element> entry : symbols.declared().entrySet()) {
      String id = entry.getKey();
      int line = entry.getValue().line();
      Term value = values.get(id);
      if (counted.contains(id)) {
        scope.addVariable(id, Term.Type.INT, counted.indexOf(id), line);
      } else if (value != null) {
        scope.addConstant(id, value, line);
      } else if (!symbols.hasRule(id)) {
        scope.addConstant(id, Term.Type.DOUBLE, null, line);
      }
    }
    symbols.addFormulas(scope);
    scope.follow(start);
    return scope;
  }

  private Program program(Phase phase, Observables observables, Term initial) {
    Command[] commands = phase.commands().toArray(Command[]::new);
    return new Program(
        ChainType.CTMC,
        phase.scope(),
        observables.variables(),
        commands.length == 0 ? List.of() : Program.Action.of("", new Command[][] {commands}),
        List.of(),
        observables.rewards(phase.scope()),
        new Program.Label("init", initial, model.line()),
        Term.FALSE,
        PropertyFile.NONE);
  }
}
