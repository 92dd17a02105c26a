package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.chainfold.language.Expr;

/** Parses one property, in the syntax of PRISM or of Storm. */
final class FormulaParser extends ExpressionParser {
  private final Lookahead next;

  private boolean isInPath;

  FormulaParser(Tokens tokens) {
    super(tokens);
    next = new Lookahead(tokens);
  }

  @Override
  Expr whole() {
    Expr left = conditional();
    if (!isInPath || !tokens.peek(0).matches("[UWR]")) {
      return left;
    }
    return temporal(() -> List.of(left, formula()));
  }

  @Override
  Expr word() {
    String text = tokens.peek(0);
    if (tokens.type(0) == Lexer.Type.STRING) {
      return tokens.take(Expr.Kind.LABEL);
    }
    refuseOtherLogics(text);
    if (next.isCall(0)) {
      return call();
    } else if (text.equals("filter") && tokens.peek(1).equals("(")) {
      return filter();
    } else if (tokens.type(0) != Lexer.Type.NAME) {
      throw tokens.unexpected("a number, a name, a label or an operator such as P=?");
    } else if (text.matches("[EA]") && tokens.peek(1).equals("[")) {
      Expr quantifier = tokens.take(Expr.Kind.QUANTIFIER);
      tokens.expect("[");
      return with(quantifier, inContext(true, () -> formulaUntil("]")));
    } else if (next.isQuery()) {
      return query();
    } else if (isInPath && text.matches("[FGX]") && next.isTemporal()) {
      // Its operand spans all Boolean operators, but ends before U, W or R.
      return temporal(() -> List.of(nested(this::conditional)));
    }
    return tokens.take(Expr.Kind.NAME);
  }

  private void refuseOtherLogics(String text) {
    String why =
        switch (text + tokens.peek(1)) {
          case "multi(", "multilex(" ->
              isInPath
                  ? "multi is not supported within a path; put its parts in brackets, and join them"
                      + " with &"
                  : "multi-objective queries are not supported; ask for each objective alone";
          case "<<", "[[" ->
              "quantifiers over strategies are not supported, as a chain has none; leave them out";
          case "quantile(" ->
              "quantile is not supported; make the bound a constant, and give it a range with"
                  + " --const";
          case "HOA:" ->
              tokens.peek(2).equals("{")
                  ? "automata in HOA are not supported; write the formula in LTL"
                  : "";
          default -> "";
        };
    if (!why.isEmpty()) {
      throw tokens.error(why);
    }
  }

  private Expr filter() {
    tokens.expect("filter");
    tokens.expect("(");
    // Storm's filter "values" is answered with the range of the values.
    Expr name =
        tokens.here(Expr.Kind.FILTER, tokens.peek(0).equals("values") ? "range" : tokens.peek(0));
    tokens.skip(1);
    tokens.expect(",");
    Expr values = formula();
    Expr states = tokens.accept(",") ? formula() : tokens.here(Expr.Kind.BOOLEAN, "true");
    tokens.expect(")");
    return with(name, values, states);
  }

  /** A temporal operator with its discount and its bounds, and then its operands. */
  private Expr temporal(Supplier<List<Expr>> operands) {
    Expr operator = tokens.take(Expr.Kind.TEMPORAL);
    Expr discount = null;
    if (tokens.acceptAll("{", "discount", "=")) {
      discount = braced();
    }
    List<Expr> onRewards = new ArrayList<>();
    Expr[] onTime = operator.text().matches("[CIS]") ? horizon() : allBounds(onRewards);
    if (operator.text().equals("C") && discount == null && tokens.acceptAll("discount", "=")) {
      discount = outsidePath(() -> binary(SUM));
    }
    List<Expr> parts = new ArrayList<>(List.of(onTime));
    parts.addAll(operands.get());
    Expr path = with(operator, parts.toArray(Expr[]::new));
    for (Expr bound : onRewards) {
      path = with(bound, bound.operand(0), bound.operand(1), bound.operand(2), path);
    }
    return discount == null ? path : Expr.at(path, Expr.Kind.DISCOUNT, "", discount, path);
  }

  /** The bound of C, I or S, after which a brace opens a filter. */
  private Expr[] horizon() {
    boolean isOnReward =
        tokens.peek(0).equals("{")
            && tokens.peek(2).equals("}")
            && next.startsBound(3)
            && !tokens.peek(3).equals("{");
    if (isOnReward || next.opensBounds(0) || tokens.peek(0).matches("\\^|rew|steps")) {
      throw tokens.error(
          "a sum up to a bound on a reward or on steps is not supported; bound the time, as in"
              + " C<=10");
    }
    tokens.accept("time");
    return bounds();
  }

  /** Storm's list of bounds, as in ^{rew{"r"}<=5,steps>2} or {"r"}<=5. It returns those on time. */
  private Expr[] allBounds(List<Expr> onRewards) {
    boolean isBraced = tokens.accept("^") || next.opensBounds(0);
    if (isBraced) {
      tokens.expect("{");
    }
    Expr[] onTime = {absent(), absent()};
    do {
      boolean isNamed = isBraced || next.namesDimension(0);
      boolean isOnSteps = isNamed && tokens.accept("steps");
      Expr kind = tokens.here(Expr.Kind.REWARD_BOUND, isOnSteps ? "steps" : "rew");
      boolean isOnReward =
          isNamed
              && !isOnSteps
              && !tokens.accept("time")
              && (tokens.accept("rew") || next.namesReward(0));
      Expr reward = isOnReward && tokens.accept("{") ? braced() : absent();
      if (isNamed && !next.isRelation(0) && !tokens.peek(0).equals("[")) {
        throw tokens.unexpected("a bound such as <=10");
      }
      Expr[] ends = bounds();
      if (isOnSteps || isOnReward) {
        onRewards.add(with(kind, reward, ends[0], ends[1]));
        continue;
      }
      for (int end = 0; end < 2; end++) {
        if (onTime[end].kind() == Expr.Kind.ABSENT) {
          onTime[end] = ends[end];
        } else if (ends[end].kind() != Expr.Kind.ABSENT) {
          throw kind.error("time is bounded twice; write one interval, as in [2,5]");
        }
      }
    } while ((isBraced || next.startsBound(1)) && tokens.accept(","));
    if (isBraced) {
      tokens.expect("}");
    }
    return onTime;
  }

  /** A lower and an upper bound, either of which may be absent. */
  private Expr[] bounds() {
    String mark = tokens.peek(0);
    if (tokens.accept("[")) {
      return new Expr[] {formulaUntil(","), formulaUntil("]")};
    } else if (!next.isRelation(0)) {
      return new Expr[] {absent(), absent()};
    }
    Expr strict = tokens.take(Expr.Kind.STRICT);
    Expr value = outsidePath(() -> binary(SUM));
    Expr bound = mark.endsWith("=") ? value : with(strict, value);
    return new Expr[] {
      mark.startsWith("<") ? absent() : bound, mark.startsWith(">") ? absent() : bound
    };
  }

  private Expr outsidePath(Supplier<Expr> part) {
    return nested(() -> inContext(false, part));
  }

  private Expr inContext(boolean isPath, Supplier<Expr> part) {
    boolean before = isInPath;
    isInPath = isPath;
    Expr parsed = part.get();
    isInPath = before;
    return parsed;
  }

  // A chain has no choices, so min and max change nothing.
  private Expr query() {
    if (next.hasModifier()) {
      throw tokens.error(
          "the modifier (%s) is not supported; leave it out for the mean over all paths",
          tokens.peek(2));
    }
    Expr operator =
        tokens.here(Expr.Kind.QUERY, tokens.peek(0).replace("LRA", "S").substring(0, 1));
    tokens.skip(1);
    Expr reward = operator.text().equals("R") && tokens.accept("{") ? braced() : absent();
    if (tokens.peek(0).equals("/")) {
      throw tokens.error("ratios of rewards are not supported; divide one property by another");
    } else if (tokens.peek(0).matches("(min|max){1,2}")) {
      tokens.skip(1);
    }
    Expr relation = tokens.take(Expr.Kind.OPERATOR);
    Expr threshold =
        relation.text().equals("=") && tokens.accept("?") ? null : outsidePath(() -> binary(SUM));
    if (!relation.text().matches("[<>]=?|=")) {
      throw relation.error(
          "expected =? or a threshold such as >=0.5, but found '" + relation.text() + "'");
    }
    tokens.expect("[");
    Expr path =
        operator.text().equals("R")
            ? rewardPath()
            : inContext(!operator.text().equals("S"), this::formula);
    path = tokens.acceptAll("|", "|") ? conditioned(operator, path) : path;
    Expr states = tokens.accept("{") ? braced() : null;
    List<String> extremes = new ArrayList<>();
    while (states != null && tokens.accept("{")) {
      extremes.add(braced().text());
    }
    tokens.expect("]");
    Expr value = with(operator, path, reward);
    String filter = extremes.isEmpty() ? "state" : extremes.size() == 1 ? extremes.get(0) : "range";
    if (threshold != null) {
      value = Expr.operator(relation.text(), value, threshold);
      filter = "forall";
    }
    return states == null ? value : Expr.at(operator, Expr.Kind.FILTER, filter, value, states);
  }

  /** The condition after Storm's ||. It must be a path, as a user may have meant C's "or". */
  private Expr conditioned(Expr query, Expr path) {
    Expr condition = inContext(true, this::formula);
    if (query.text().equals("S") || !isTemporal(condition)) {
      throw condition.error(
          "|| conditions P, R or T on a path, as in P=? [ F a || F b ]; for 'or' write |");
    }
    return Expr.at(path, Expr.Kind.CONDITIONAL, "", path, condition);
  }

  private static boolean isTemporal(Expr node) {
    return node.kind() == Expr.Kind.TEMPORAL
        || node.kind() == Expr.Kind.REWARD_BOUND
        || (node.kind() == Expr.Kind.OPERATOR
            && node.operands().stream().anyMatch(FormulaParser::isTemporal));
  }

  private Expr braced() {
    return outsidePath(() -> formulaUntil("}"));
  }

  private Expr rewardPath() {
    Expr here = absent();
    if (tokens.peek(0).matches("LRA|MP") && tokens.peek(1).equals("]")) {
      tokens.skip(1);
      return with(tokens.here(Expr.Kind.TEMPORAL, "S"), here, here);
    } else if (tokens.peek(0).equals("Cdiscount") && tokens.peek(1).equals("=")) {
      // Storm's spelling.
      Expr sum = tokens.here(Expr.Kind.TEMPORAL, "C");
      tokens.skip(2);
      Expr factor = outsidePath(() -> binary(SUM));
      return Expr.at(sum, Expr.Kind.DISCOUNT, "", factor, with(sum, bounds()));
    } else if (!tokens.peek(0).matches("[CIS]") || next.isQuery()) {
      return inContext(true, this::formula);
    }
    return temporal(List::of);
  }
}
