package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.InitialValuations;
import org.chainfold.language.Program;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.chainfold.language.prism.syntax.PrismParser;
import org.jspecify.annotations.Nullable;

/** Checks and compiles a parsed model: variables in PRISM's order, commands grouped by action. */
final class ProgramReader {
  private record Declaration(
      String name, PrismParser.VariableContext text, Map<String, String> renaming, int module) {}

  private final Scope scope = new Scope();
  private final ChainType type;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Program.Action> actions = new ArrayList<>();
  private final List<Program.Label> labels = new ArrayList<>();
  private final List<Program.Reward> rewards = new ArrayList<>();
  private final @Nullable Expr initialPredicate;

  ProgramReader(
      PrismParser.ModelContext model, Map<String, String> constants, @Nullable ChainType given) {
    type = type(all(model, PrismParser.ItemContext::modelType), given);
    all(model, PrismParser.ItemContext::constant).forEach(this::declare);
    for (PrismParser.FormulaContext formula : all(model, PrismParser.ItemContext::formula)) {
      scope.addFormula(formula.NAME().getText(), ExpressionReader.read(formula.expr()));
    }
    List<PrismParser.InitialContext> blocks = all(model, PrismParser.ItemContext::initial);
    if (blocks.size() > 1) {
      throw Syntax.error(
          blocks.get(1), "a model has at most one init block; join them with & or |");
    }
    initialPredicate = blocks.isEmpty() ? null : ExpressionReader.read(blocks.get(0).expr());
    List<ModuleText> modules = ModuleText.of(model, scope);
    List<Declaration> declarations =
        declareVariables(all(model, PrismParser.ItemContext::global), modules);
    constants.forEach((name, text) -> scope.override(name, text, Syntax::expression));
    scope.resolveConstants();
    declarations.forEach(declaration -> variables.add(variable(declaration)));
    actions.addAll(
        SystemBlock.compose(
                new CommandCompiler(scope, variables).compile(modules),
                all(model, PrismParser.ItemContext::system))
            .actions());
    all(model, PrismParser.ItemContext::label).forEach(this::addLabel);
    List<PrismParser.RewardsContext> structures = all(model, PrismParser.ItemContext::rewards);
    for (int i = 0; i < structures.size(); i++) {
      addReward(structures.get(i), i + 1);
    }
  }

  private static <T> List<T> all(
      PrismParser.ModelContext model, Function<PrismParser.ItemContext, T> kind) {
    return model.item().stream().map(kind).filter(Objects::nonNull).toList();
  }

  private static ChainType type(
      List<PrismParser.ModelTypeContext> keywords, @Nullable ChainType given) {
    if (keywords.size() > 1) {
      throw Syntax.error(keywords.get(1), "the model's type is given twice; keep one");
    } else if (keywords.isEmpty() && given == null) {
      throw new InputException(
          "without the word dtmc or ctmc a PRISM model is an MDP, not a Markov chain; add one, or"
              + " give --type");
    } else if (keywords.isEmpty()) {
      return Objects.requireNonNull(given);
    }
    ChainType written = keywords.get(0).DTMC() != null ? ChainType.DTMC : ChainType.CTMC;
    if (given != null && given != written) {
      throw Syntax.error(
          keywords.get(0),
          "the model is a " + written + ", but --type says " + given + "; leave out --type");
    }
    return written;
  }

  private void declare(PrismParser.ConstantContext constant) {
    Term.Type declared =
        switch (constant.type == null ? "int" : constant.type.getText()) {
          case "int" -> Term.Type.INT;
          case "bool" -> Term.Type.BOOL;
          default -> Term.Type.DOUBLE;
        };
    Expr definition = constant.expr() == null ? null : ExpressionReader.read(constant.expr());
    scope.addConstant(
        constant.NAME().getText(), declared, definition, constant.getStart().getLine());
  }

  private List<Declaration> declareVariables(
      List<PrismParser.GlobalContext> globals, List<ModuleText> modules) {
    List<Declaration> declarations = new ArrayList<>();
    for (PrismParser.GlobalContext global : globals) {
      declarations.add(
          new Declaration(global.variable().NAME().getText(), global.variable(), Map.of(), -1));
    }
    for (int index = 0; index < modules.size(); index++) {
      ModuleText module = modules.get(index);
      for (PrismParser.VariableContext text : module.body().variable()) {
        declarations.add(
            new Declaration(module.renamed(text.NAME().getText()), text, module.renaming(), index));
      }
    }
    for (int index = 0; index < declarations.size(); index++) {
      Declaration declaration = declarations.get(index);
      scope.addVariable(
          declaration.name(),
          typeOf(declaration.text()),
          index,
          declaration.text().getStart().getLine());
    }
    return declarations;
  }

  private static Term.Type typeOf(PrismParser.VariableContext text) {
    return text.type != null && text.type.getText().equals("bool") ? Term.Type.BOOL : Term.Type.INT;
  }

  private Variable variable(Declaration declaration) {
    PrismParser.VariableContext text = declaration.text();
    String name = declaration.name();
    Term.Type kind = typeOf(text);
    boolean ranged = text.low != null;
    int low =
        ranged
            ? value(text.low, declaration, Term.Type.INT)
            : kind == Term.Type.BOOL ? 0 : Integer.MIN_VALUE;
    int high =
        ranged
            ? value(text.high, declaration, Term.Type.INT)
            : kind == Term.Type.BOOL ? 1 : Integer.MAX_VALUE;
    if (high < low) {
      throw Syntax.error(
          text,
          "the range [" + low + ".." + high + "] of " + name + " is empty; raise its upper end");
    } else if (text.first != null && initialPredicate != null) {
      throw Syntax.error(
          text, name + " has an initial value, and the model an init block; keep one of the two");
    }
    int first = text.first != null ? value(text.first, declaration, kind) : ranged ? low : 0;
    if (first < low || first > high) {
      throw Syntax.error(
          text, name + " starts at " + first + ", outside its range [" + low + ".." + high + "]");
    }
    return new Variable(name, kind, low, high, declaration.module(), first);
  }

  private int value(PrismParser.ExprContext text, Declaration declaration, Term.Type kind) {
    return (int)
        scope.evaluate(
            ExpressionReader.read(text),
            declaration.renaming(),
            kind,
            "a bound or start of " + declaration.name());
  }

  private Term compile(PrismParser.ExprContext text, Term.Type kind, String role) {
    return scope.compile(ExpressionReader.read(text), Map.of(), kind, role);
  }

  private static String unquoted(String text) {
    return text.substring(1, text.length() - 1);
  }

  private void addLabel(PrismParser.LabelContext label) {
    String name = unquoted(label.STRING().getText());
    if (name.equals("init") || name.equals("deadlock")) {
      throw Syntax.error(label, "the label \"" + name + "\" is built in; choose another name");
    }
    Term test = compile(label.expr(), Term.Type.BOOL, "a label");
    scope.addLabel(name, test);
    labels.add(new Program.Label(name, test, label.getStart().getLine()));
  }

  private void addReward(PrismParser.RewardsContext structure, int number) {
    String name = structure.STRING() == null ? "" : unquoted(structure.STRING().getText());
    List<Program.RewardItem> items = new ArrayList<>();
    for (PrismParser.RewardContext item : structure.reward()) {
      Term guard = compile(item.guard, Term.Type.BOOL, "a reward's guard");
      Term amount = compile(item.amount, Term.Type.DOUBLE, "a reward");
      String action = item.action == null ? null : item.NAME() == null ? "" : item.NAME().getText();
      items.add(new Program.RewardItem(action, guard, amount, item.getStart().getLine()));
    }
    rewards.add(new Program.Reward(name, number, items));
  }

  Program program() {
    return new Program(
        type, scope, variables, actions, labels, rewards, this::forEachInitial, PropertyFile.NONE);
  }

  private void forEachInitial(Consumer<int[]> action) {
    if (initialPredicate == null) {
      action.accept(variables.stream().mapToInt(Variable::first).toArray());
    } else {
      new InitialValuations(scope, variables, action).enumerate(initialPredicate);
    }
  }
}
