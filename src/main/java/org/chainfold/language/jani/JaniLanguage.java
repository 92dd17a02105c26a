package org.chainfold.language.jani;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.language.Choices;
import org.chainfold.language.Expr;
import org.chainfold.language.JsonValue;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Checks and compiles a JANI model, with its properties. */
@Internal
public final class JaniLanguage {
  private final JsonValue model;
  private final ChainType type;
  private final Scope scope = new Scope();
  private final Declarations declarations = new Declarations(scope);
  private final Expressions global;
  private final List<Automaton> automata = new ArrayList<>();

  private JaniLanguage(JsonValue model, @Nullable ChainType given) {
    if (!model.has("jani-version")) {
      throw new InputException(
          "this is JSON, but no JANI model; save the transitions as CSV, under the titles from, to"
              + " and rate or probability");
    } else if (model.get("jani-version").number() != 1) {
      throw model.get("jani-version").error("only version 1 of JANI is read");
    }
    type = type(model.get("type"), given);
    this.model =
        model.only(
            "jani-version",
            "name",
            "metadata",
            "type",
            "features",
            "actions",
            "constants",
            "variables",
            "functions",
            "restrict-initial",
            "properties",
            "automata",
            "system");
    global = new Expressions(null, model.list("functions"));
  }

  /** Compiles a model; a type that is given must be its own. */
  public static Program compile(
      JsonValue model, Map<String, String> constants, @Nullable ChainType type) {
    return DeepStack.run(() -> new JaniLanguage(model, type).program(constants));
  }

  private static ChainType type(JsonValue written, @Nullable ChainType given) {
    String name = written.text().toLowerCase(Locale.ROOT);
    if (name.equals("mdp") && given == ChainType.DTMC) {
      return given;
    } else if (!name.equals("dtmc") && !name.equals("ctmc")) {
      throw written.error(
          "a model of the type %s is no Markov chain; only dtmc and ctmc are read, so resolve its"
              + " choices and clocks%s",
          written.text(), name.equals("mdp") ? ". " + Choices.HINT : "");
    }
    ChainType type = name.equals("dtmc") ? ChainType.DTMC : ChainType.CTMC;
    if (given != null && given != type) {
      throw written.error(
          "the model is a " + type + ", but --type says " + given + "; leave out --type");
    }
    return type;
  }

  private Program program(Map<String, String> constants) {
    model.list("constants").forEach(constant -> declarations.addConstant(constant, global));
    constants.forEach((name, text) -> scope.override(name, text, PrismLanguage::expression));
    model.list("variables").forEach(variable -> declarations.addVariable(variable, "", global));
    JsonValue system = model.get("system").only("elements", "syncs");
    system.get("elements").items().forEach(this::addElement);
    automata.forEach(Automaton::setTransientValues);
    List<Variable> variables = declarations.variables();
    Set<String> observed = new HashSet<>();
    model.list("properties").forEach(each -> PropertyReader.addReadOnSteps(each, global, observed));
    List<List<Edge>> edges = automata.stream().map(each -> each.edges(type, observed)).toList();
    List<Composition.Move> moves = new Composition(system, edges, variables).moves();

    Expr initial = global.wrapped(model, "restrict-initial", Expressions.always(model));
    for (Automaton automaton : automata) {
      initial = Expr.operator("&", initial, automaton.initialCondition());
    }
    List<Term> start = new ArrayList<>(declarations.initialValues());
    boolean hasOneStart = start.size() == variables.size();
    start.add(scope.compile(initial, Map.of(), Term.Type.BOOL, "restrict-initial"));
    List<Program.Label> labels = labels();
    Rewards rewards = new Rewards(scope, declarations, moves);

    List<PropertyFile.Entry> properties = new ArrayList<>();
    for (JsonValue property : model.list("properties")) {
      String name = property.get("name").text();
      PropertyReader reader = new PropertyReader(name, type, scope, global, rewards, hasOneStart);
      properties.add(reader.read(property.get("expression")));
    }
    List<Program.Action> actions =
        moves.stream()
            .flatMap(move -> Program.Action.of(move.action(), move.modules()).stream())
            .toList();
    return new Program(
        type,
        scope,
        variables,
        model.get("type").text().equalsIgnoreCase("mdp")
            ? Choices.refused(actions, "line " + model.get("type").line())
            : actions,
        labels,
        rewards.all(),
        new Program.Label("init", Term.joined(Operator.AND, start), initial.line()),
        Term.FALSE,
        new PropertyFile(scope.releaseUnusedConstants(), Map.of(), Map.of(), properties));
  }

  private void addElement(JsonValue element) {
    String name = element.only("automaton", "input-enable").get("automaton").text();
    if (!element.list("input-enable").isEmpty()) {
      throw element.error(
          "\"input-enable\" is not supported; give " + name + " a loop for each such action");
    }
    List<JsonValue> named =
        model.list("automata").stream()
            .filter(automaton -> automaton.get("name").text().equals(name))
            .toList();
    if (named.size() != 1) {
      throw element.error(named.size() + " automata are named " + name + "; there must be one");
    }
    automata.add(new Automaton(named.get(0), scope, declarations, global));
  }

  // The built-in labels keep their meaning; a variable of such a name can still be used unquoted.
  private List<Program.Label> labels() {
    List<Program.Label> labels = new ArrayList<>();
    for (Declarations.Transient variable : declarations.transients().values()) {
      String name = variable.name();
      if (variable.type() == Term.Type.BOOL && !name.equals("init") && !name.equals("deadlock")) {
        Term test = scope.compile(variable.reference(), Map.of(), Term.Type.BOOL, name);
        scope.addLabel(name, test);
        labels.add(new Program.Label(name, test, variable.usual().line()));
      }
    }
    return labels;
  }
}
