package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.chainfold.language.Choices;
import org.chainfold.language.Expr;
import org.chainfold.language.Term;

/** Parses a DTMC or CTMC in the PRISM language, and refuses other kinds of model by name. */
final class ModelParser extends ExpressionParser {
  private static final int MAX_QUOTED = 100;

  private final ModelText model = new ModelText();

  private final boolean acceptsMdp;

  ModelParser(String text, boolean acceptsMdp) {
    super(new Tokens(text));
    this.acceptsMdp = acceptsMdp;
  }

  ModelText model() {
    // This pass comes first, as the kind of model explains more than a fault in its syntax would.
    for (; !tokens.isAtEnd(); tokens.skip(1)) {
      if (tokens.type(0) == Lexer.Type.SYMBOL) {
        refuseOtherModels(tokens.peek(0));
      }
    }
    tokens.moveTo(0);
    while (!tokens.isAtEnd()) {
      item();
    }
    return model;
  }

  private void refuseOtherModels(String word) {
    String why =
        switch (word) {
          case "mdp", "nondeterministic", "pomdp", "observables", "observable" ->
              "belongs to a nondeterministic model (an MDP), not a Markov chain. "
                  + (ModelText.isMdp(word) ? Choices.HINT + ". Otherwise resolve" : "Resolve")
                  + " the choices and declare it a dtmc, or export the chain of one strategy with:"
                  + " prism MODEL -pf 'Pmax=? [ F \"goal\" ]' -exportstrat"
                  + " chain.tra:type=induced,reach=false -exportmodel chain.sta,lab";
          case "pta", "popta", "clock", "invariant" ->
              "belongs to a timed model (a PTA), not a Markov chain. Give the delays rates and"
                  + " declare it a ctmc";
          default -> "";
        };
    if (!why.isEmpty() && !(acceptsMdp && ModelText.isMdp(word))) {

      throw Expr.error(tokens.line(), "'" + tokens.peek(0) + "' " + why);
    }
  }

  private void item() {
    // CTMC is a name like any other, except here, where no name can stand.
    String word = tokens.peek(0).toLowerCase(Locale.ROOT);
    refuseOtherModels(word);
    if (List.of("dtmc", "probabilistic", "ctmc", "stochastic").contains(word)
        || ModelText.isMdp(word)) {
      model.types.add(tokens.take(Expr.Kind.NAME));
    } else if (tokens.accept("const")
        || tokens.peek(0).equals("rate")
        || tokens.peek(0).equals("prob")) {
      model.constants.add(constant());
      tokens.expect(";");
    } else if (tokens.accept("formula")) {
      model.formulas.add(definition(Lexer.Type.NAME));
    } else if (tokens.accept("label")) {
      model.labels.add(definition(Lexer.Type.STRING));
    } else if (tokens.accept("global")) {
      model.globals.add(variable());
    } else if (tokens.accept("module")) {
      model.modules.add(module());
    } else if (tokens.accept("init")) {
      model.initial.add(formulaUntil("endinit"));
    } else if (tokens.accept("rewards")) {
      model.rewards.add(rewards());
    } else if (tokens.accept("system")) {
      model.systems.add(new SystemParser(tokens).block());
    } else {
      throw tokens.unexpected(
          "dtmc, ctmc, const, formula, label, global, module, init, rewards or system");
    }
  }

  private ModelText.Definition definition(Lexer.Type type) {
    Expr name = tokens.name(type);
    tokens.expect("=");
    return new ModelText.Definition(name, formulaBefore(";"));
  }

  private Expr formulaBefore(String end) {
    Expr parsed = formula();
    if (!tokens.accept(end)) {
      throw tokens.unexpected("an operator or '" + end + "'");
    }
    return parsed;
  }

  private ModelText.Declared variable() {
    Expr name = tokens.name(Lexer.Type.NAME);
    tokens.expect(":");
    boolean isBool = tokens.accept("bool");
    boolean isRanged = !isBool && !tokens.accept("int");
    if (isRanged && !tokens.accept("[")) {
      throw tokens.unexpected("a range such as [0..5], bool or int");
    }
    Expr low = isRanged ? formulaBefore("..") : null;
    Expr high = isRanged ? formulaBefore("]") : null;
    Expr first = tokens.accept("init") ? formula() : null;
    tokens.expect(";");
    return new ModelText.Declared(name, isBool ? Term.Type.BOOL : Term.Type.INT, low, high, first);
  }

  private ModelText.Body module() {
    Expr name = tokens.name(Lexer.Type.NAME);
    Expr base = tokens.accept("=") ? tokens.name(Lexer.Type.NAME) : null;
    ModelText.Body body =
        new ModelText.Body(name, new ArrayList<>(), new ArrayList<>(), base, new ArrayList<>());
    if (base != null) {
      tokens.expect("[");
      do {
        Expr from = tokens.name(Lexer.Type.NAME);
        tokens.expect("=");
        body.renamings().add(new ModelText.Definition(from, tokens.name(Lexer.Type.NAME)));
      } while (tokens.accept(","));
      tokens.expect("]");
    }
    while (base == null && tokens.type(0) == Lexer.Type.NAME) {
      body.variables().add(variable());
    }
    while (base == null && tokens.peek(0).equals("[")) {
      body.commands().add(command());
    }
    if (!tokens.accept("endmodule")) {
      throw tokens.unexpected(base == null ? "a command or 'endmodule'" : "'endmodule'");
    }
    return body;
  }

  private String action() {
    tokens.expect("[");
    String action = tokens.type(0) == Lexer.Type.NAME ? tokens.take(Expr.Kind.NAME).text() : "";
    tokens.expect("]");
    return action;
  }

  private ModelText.Guarded command() {
    int start = tokens.position();
    int line = tokens.line();
    String action = action();
    Expr guard = formulaBefore("->");
    List<ModelText.Branch> branches = new ArrayList<>();
    if (tokens.type(1) == Lexer.Type.PRIMED
        || (tokens.peek(0).equals("true") && !tokens.peek(1).equals("?"))) {
      branches.add(new ModelText.Branch(tokens.here(Expr.Kind.DECIMAL, "1"), update()));
    } else {
      do {
        if (tokens.peek(0).equals("[")) {
          throw tokens.error(
              "an interval as a weight makes an interval model, not a Markov chain; choose one"
                  + " value in it");
        }
        branches.add(new ModelText.Branch(formulaBefore(":"), update()));
      } while (tokens.accept("+"));
    }
    tokens.expect(";");
    return new ModelText.Guarded(action, guard, branches, line, tokens.textFrom(start, MAX_QUOTED));
  }

  private List<ModelText.Definition> update() {
    List<ModelText.Definition> assignments = new ArrayList<>();
    for (boolean goesOn = !tokens.accept("true"); goesOn; goesOn = tokens.accept("&")) {
      if (!tokens.accept("(") || tokens.type(0) != Lexer.Type.PRIMED) {
        throw tokens.unexpected("an assignment such as (x'=x+1)");
      }
      String primed = tokens.peek(0);
      Expr name = tokens.here(Expr.Kind.NAME, primed.substring(0, primed.length() - 1));
      tokens.skip(1);
      tokens.expect("=");
      assignments.add(new ModelText.Definition(name, formulaBefore(")")));
    }
    return assignments;
  }

  private ModelText.Rewards rewards() {
    String name = tokens.type(0) == Lexer.Type.STRING ? tokens.take(Expr.Kind.LABEL).text() : "";
    List<ModelText.RewardLine> lines = new ArrayList<>();
    while (!tokens.accept("endrewards")) {
      String action = tokens.peek(0).equals("[") ? action() : null;
      lines.add(new ModelText.RewardLine(action, formulaBefore(":"), formulaBefore(";")));
    }
    return new ModelText.Rewards(name, lines);
  }
}
