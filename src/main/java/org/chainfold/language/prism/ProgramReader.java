package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.language.Choices;
import org.chainfold.language.Expr;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.jspecify.annotations.Nullable;

/** Checks and compiles a parsed model: variables in PRISM's order, commands grouped by action. */
final class ProgramReader {
  private record Declaration(
      String name, ModelText.Declared text, Map<String, String> renaming, int module) {}

  private final Scope scope = new Scope();
  private final ModelText model;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Term> initialValues = new ArrayList<>();

  ProgramReader(ModelText model) {
    this.model = model;
  }

  Program program(Map<String, String> constants, @Nullable ChainType given) {
    ChainType type = type(given);
    for (PropertyFile.Constant constant : model.constants) {
      scope.addConstant(constant.name(), constant.type(), constant.definition(), constant.line());
    }
    model.formulas.forEach(formula -> scope.addFormula(formula.name().text(), formula.body()));
    if (model.initial.size() > 1) {
      throw model.initial.get(1).error("a model has at most one init block; join them with & or |");
    }
    List<ModuleText> modules = ModuleText.of(model.modules, scope);
    List<Declaration> declarations = declareVariables(modules);
    constants.forEach((name, text) -> scope.override(name, text, PrismLanguage::expression));
    scope.resolveConstants();
    declarations.forEach(declaration -> variables.add(variable(declaration)));
    List<Program.Action> actions =
        SystemBlock.compose(new CommandCompiler(scope, variables).compile(modules), model.systems)
            .actions();
    if (!model.types.isEmpty() && ModelText.isMdp(model.types.get(0).text())) {
      actions = Choices.refused(actions, "line " + model.types.get(0).line());
    }
    List<Program.Label> labels = model.labels.stream().map(this::label).toList();
    List<Program.Reward> rewards =
        IntStream.range(0, model.rewards.size()).mapToObj(this::reward).toList();

    return new Program(
        type, scope, variables, actions, labels, rewards, start(), Term.FALSE, PropertyFile.NONE);
  }

  private ChainType type(@Nullable ChainType given) {
    if (model.types.size() > 1) {
      throw model.types.get(1).error("the model's type is given twice; keep one");
    } else if (model.types.isEmpty()) {
      if (given == null) {
        throw new InputException(
            "without the word dtmc or ctmc a PRISM model is an MDP, not a Markov chain; add one, or"
                + " give --type");
      }
      return given;
    }
    Expr word = model.types.get(0);
    ChainType written =
        word.text().matches("(?i)ctmc|stochastic") ? ChainType.CTMC : ChainType.DTMC;
    if (given != null && given != written) {
      throw word.error(
          "the model is a " + written + ", but --type says " + given + "; leave out --type");
    }
    return written;
  }

  private List<Declaration> declareVariables(List<ModuleText> modules) {
    List<Declaration> declarations = new ArrayList<>();
    for (ModelText.Declared global : model.globals) {
      declarations.add(new Declaration(global.name().text(), global, Map.of(), -1));
    }
    for (int index = 0; index < modules.size(); index++) {
      ModuleText module = modules.get(index);
      for (ModelText.Declared text : module.body().variables()) {
        declarations.add(
            new Declaration(module.renamed(text.name().text()), text, module.renaming(), index));
      }
    }
    for (int index = 0; index < declarations.size(); index++) {
      Declaration each = declarations.get(index);
      scope.addVariable(each.name(), each.text().type(), index, each.text().name().line());
    }
    return declarations;
  }

  private Variable variable(Declaration declaration) {
    ModelText.Declared text = declaration.text();
    String name = declaration.name();
    Expr place = text.name();
    boolean isBool = text.type() == Term.Type.BOOL;
    int low = value(text.low(), declaration, isBool ? 0 : Integer.MIN_VALUE);
    int high = value(text.high(), declaration, isBool ? 1 : Integer.MAX_VALUE);
    if (high < low) {
      throw place.error("the range [%s..%s] of %s is empty; raise its upper end", low, high, name);
    } else if (text.first() != null && !model.initial.isEmpty()) {
      throw place.error(
          name + " has an initial value, and the model an init block; keep one of the two");
    }
    int first = value(text.first(), declaration, text.low() != null ? low : 0);
    if (first < low || first > high) {
      throw place.error("%s starts at %s, outside its range [%s..%s]", name, first, low, high);
    }
    Variable variable = new Variable(name, text.type(), low, high, declaration.module());
    initialValues.add(variable.is(variables.size(), first));
    return variable;
  }

  private int value(@Nullable Expr expr, Declaration declaration, int otherwise) {
    String role = "a bound or start of " + declaration.name();
    return expr == null
        ? otherwise
        : (int) scope.evaluate(expr, declaration.renaming(), declaration.text().type(), role);
  }

  private Program.Label label(ModelText.Definition label) {
    String name = label.name().text();
    if (name.equals("init") || name.equals("deadlock")) {
      throw label.name().error("the label \"" + name + "\" is built in; choose another name");
    }
    Term test = scope.compile(label.body(), Map.of(), Term.Type.BOOL, "a label");
    scope.addLabel(name, test);
    return new Program.Label(name, test, label.name().line());
  }

  private Program.Reward reward(int index) {
    List<Program.RewardItem> items = new ArrayList<>();
    for (ModelText.RewardLine line : model.rewards.get(index).lines()) {
      Term guard = scope.compile(line.guard(), Map.of(), Term.Type.BOOL, "a reward's guard");
      Term amount = scope.compile(line.amount(), Map.of(), Term.Type.DOUBLE, "a reward");
      items.add(new Program.RewardItem(line.action(), guard, amount, line.guard().line(), null));
    }
    return new Program.Reward(model.rewards.get(index).name(), index + 1, items);
  }

  private Program.Label start() {
    if (model.initial.isEmpty()) {
      return new Program.Label("init", Term.joined(Operator.AND, initialValues), 1);
    }
    Expr block = model.initial.get(0);
    return new Program.Label(
        "init", scope.compile(block, Map.of(), Term.Type.BOOL, "the init block"), block.line());
  }
}
