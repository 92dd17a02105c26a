package org.chainfold.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.RewardStructure;
import org.chainfold.chain.Suggestions;
import org.chainfold.equations.ExactChain;
import org.chainfold.language.ExactTerms;
import org.chainfold.language.Expr;
import org.chainfold.language.ProgramValuations;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Intervals;
import org.jspecify.annotations.Nullable;

/** What the names in properties stand for: those of the model, and those of the file. */
final class Names {
  private final Model model;
  private final @Nullable SinkState outside;
  private final PropertyFile file;
  private final Scope scope;
  private final Map<String, String> constants;
  private final Map<String, PropertyFile.Entry> properties = new HashMap<>();
  private final Map<Expr, Formula> formulas = new IdentityHashMap<>();
  private final int states;

  Names(
      Model model, @Nullable SinkState outside, PropertyFile file, Map<String, String> constants) {
    this.model = model;
    this.outside = outside;
    this.file = file;
    this.constants = constants;
    states = model.chain().states();
    scope = ProgramValuations.scopeOf(model.valuations());
    for (PropertyFile.Constant constant : file.constants()) {
      scope.addConstant(constant.name(), constant.type(), constant.definition(), constant.line());
    }
    file.formulas().forEach(scope::addFormula);
    file.labels().forEach(scope::addLabel);
    for (Map.Entry<String, String> given : constants.entrySet()) {
      if (file.constants().stream().noneMatch(constant -> constant.name().equals(given.getKey()))) {
        throw new InputException("the properties have no constant " + given.getKey());
      }
      scope.override(given.getKey(), given.getValue(), PrismLanguage::expression);
    }
    for (PropertyFile.Entry entry : file.entries()) {
      if (!entry.name().isEmpty() && properties.put(entry.name(), entry) != null) {
        throw new InputException("two properties are named \"" + entry.name() + "\"; rename one");
      }
    }
    for (Map.Entry<String, Expr> label : file.labels().entrySet()) {
      String name = label.getKey();
      if (model.labelNames().contains(name)) {
        throw label.getValue().error("the model has a label \"" + name + "\" already; rename one");
      }
    }
  }

  private void requireNames(Expr node) {
    if (node.kind() == Expr.Kind.NAME && !scope.names().contains(node.text())) {
      String advice =
          label(node.text()) != null || file.labels().containsKey(node.text())
              ? "a label needs quotes, as in \"" + node.text() + "\""
              : Suggestions.of(node.text(), scope.names().stream(), "");
      throw node.error(node.text() + " is no constant, formula or variable; " + advice);
    }
    node.operands().forEach(this::requireNames);
  }

  /** The formula of a property. */
  Formula formula(PropertyFile.Entry entry) {
    Expr source = entry.formula();
    return source != null
        ? Formula.of(source, formulas)
        : new Formula.Fault(new Expr(Expr.Kind.ABSENT, "", 1), entry.fault());
  }

  /** The same names on the model of one phase. */
  Names during(Context phase) {
    return new Names(phase.model, phase.sink, file, constants);
  }

  // Each phase has its own scope, whose uses are not seen here, so phases count as using all.
  boolean hasUsedAny(Set<String> some) {
    return model.origin().phases() != null || scope.hasUsedAny(some);
  }

  /** The type of a constant, or of the variable whose first value it sets. */
  Term.Type typeOf(String name) {
    Expr node = new Expr(Expr.Kind.NAME, name, 1);
    return file.constants().stream()
        .filter(constant -> constant.name().equals(name))
        .map(PropertyFile.Constant::type)
        .findFirst()
        .or(() -> term(new Formula.Plain(node)).map(Term::type))
        .orElseThrow(
            () ->
                new InputException(
                    "there is no constant "
                        + name
                        + "; "
                        + Suggestions.of(name, scope.names().stream().sorted(), "")));
  }

  /** The constants of the model and of the file that have a value. */
  Map<String, Term> constants() {
    file.constants()
        .forEach(
            constant ->
                term(
                    new Formula.Plain(new Expr(Expr.Kind.NAME, constant.name(), constant.line()))));
    return scope.constants();
  }

  /** The value of a number that must not depend on the state. */
  double constant(Expr node, String role) {
    requireNames(node);
    scope.recover();
    return scope.evaluate(node, Map.of(), Term.Type.DOUBLE, role);
  }

  private Term compile(Expr node) {
    scope.recover();
    return scope.compile(node, Map.of());
  }

  /** A condition as a function of the variables alone, if it is one. */
  Optional<Term> condition(Formula node) {
    return term(node).filter(term -> term.type() == Term.Type.BOOL);
  }

  /** The same for an expression of any type. */
  Optional<Term> term(Formula node) {
    try {
      return Optional.of(compile(node.source()));
    } catch (InputException needsTheChain) {
      return Optional.empty();
    }
  }

  /** The values in some states of an expression over constants, formulas and variables. */
  Intervals values(Expr node, BitSet where) {
    requireNames(node);
    Term term = compile(node);
    int[] valuation = new int[model.valuations().variables().size()];
    int[] variables = term.variables().stream().toArray();
    double[] values = new double[variables.length == 0 ? 1 : states];
    int state = 0;
    try {
      for (; state < values.length; state++) {
        if (variables.length == 0 || where.get(state)) {
          model.valuations().read(state, variables, valuation);
          values[state] = term.doubles().applyAsDouble(valuation);
        }
      }
    } catch (ArithmeticException e) {
      throw node.error("in state " + model.stateName(state) + ", " + e.getMessage());
    }
    Intervals exact = new Intervals(term.type(), values, values);
    return outside == null || exact.isConstant() ? exact : outside.unknownIn(exact);
  }

  /** The same in fractions. */
  IntFunction<BigFraction> exactly(Expr node) {
    Term term = compile(node);
    ExactTerms terms = new ExactTerms();
    int[] valuation = new int[model.valuations().variables().size()];
    return state -> {
      ExactChain.require(term.lastVariable() < 0 || outside == null || state != outside.state());
      model.valuations().read(state, valuation);
      return terms.of(term, valuation);
    };
  }

  /** Whether arithmetic has cost a constant expression some digits. */
  boolean hasLostDigits(Formula node) {
    return term(node)
        .filter(term -> term.isValue() && !new ExactTerms().isMeant(term, new int[0]))
        .isPresent();
  }

  private @Nullable BitSet label(String name) {
    if (model.labelNames().contains(name)) {
      return model.label(name);
    } else if (name.equals("init")) {
      return Vectors.support(model.initial());
    }
    return name.equals("deadlock") ? new BitSet() : null;
  }

  /** What a name in quotes stands for, if that is a formula: a label of the file, or a property. */
  @Nullable Formula definition(Formula.Named name) {
    Expr node = name.source();
    PropertyFile.Entry property = properties.get(node.text());
    if (file.labels().containsKey(node.text())
        || property == null
        || label(node.text()) != null
        || !stateNamed(node.text()).isEmpty()) {
      Expr body = file.labels().get(node.text());
      return body == null ? null : Formula.of(body, formulas);
    } else if (property.formula() == null) {
      throw node.error("the property \"" + node.text() + "\" has a fault: " + property.fault());
    }
    return formula(property);
  }

  // States with variables are named by those, and need no search.
  private IntStream namedStates() {
    return IntStream.range(0, model.valuations().variables().isEmpty() ? states : 0);
  }

  private BitSet stateNamed(String name) {
    return GraphSearch.setOf(namedStates().filter(state -> model.stateName(state).equals(name)));
  }

  /**
   * The states of a label of the model, or the state of that name. No start lies beyond a window,
   * but a path may come back to one from there.
   */
  Intervals states(Expr node, boolean isOnPath) {
    BitSet holds = label(node.text());
    if (holds == null && stateNamed(node.text()).isEmpty()) {
      Stream<String> known =
          Stream.concat(
              Stream.of(model.labelNames(), file.labels().keySet(), properties.keySet())
                  .flatMap(Collection::stream),
              namedStates().mapToObj(model::stateName));
      throw node.error(
          "there is no label \"" + node.text() + "\"; " + Suggestions.of(node.text(), known, "\""));
    }
    Intervals exact = Intervals.of(holds != null ? holds : stateNamed(node.text()), states);
    return outside == null || (node.text().equals("init") && !isOnPath)
        ? exact
        : outside.unknownIn(exact);
  }

  /** A formula, and all that it is made of or refers to. */
  List<Formula> within(Formula formula) {
    Set<Formula> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Formula> all = new ArrayList<>(List.of(formula));
    for (int next = 0; next < all.size(); next++) {
      partsOf(all.get(next)).stream().filter(seen::add).forEach(all::add);
    }
    return all;
  }

  /** Its parts, or its definition. */
  List<Formula> partsOf(Formula formula) {
    try {
      return formula instanceof Formula.Named name
          ? Stream.ofNullable(definition(name)).toList()
          : formula.parts();
    } catch (InputException reportedWhenChecked) {
      return List.of();
    }
  }

  RewardStructure reward(Formula.Measured query) {
    return reward(query.source().operand(1), query);
  }

  /** A reward structure by its name or its number; the first if neither is given. */
  RewardStructure reward(Expr node, Formula query) {
    List<RewardStructure> all = model.rewardStructures();
    boolean isNamed = node.kind() == Expr.Kind.LABEL;
    double number =
        isNamed
            ? 0
            : node.kind() == Expr.Kind.ABSENT ? 1 : constant(node, "the number of a reward");
    for (RewardStructure each : all) {
      if (isNamed ? each.name().equals(node.text()) : each.number() == number) {
        return each;
      }
    }
    if (isNamed) {
      String advice = Suggestions.of(node.text(), all.stream().map(RewardStructure::name), "\"");
      throw node.error("there is no reward \"" + node.text() + "\"; " + advice);
    }
    throw query.error(
        "there is no reward number " + Numbers.plain(number) + "; the model has " + all.size());
  }
}
