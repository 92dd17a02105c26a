package org.chainfold.language;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Range;

/** What terms and rewards can come to in any state, judged by the ranges of the variables. */
record Ranges(Program program) {
  // Sums over commands and branches are rounded in another order than their ranges.
  private static final Range ROUNDING = new Range(1, 1 + 1e-9);

  Range of(Term term) {
    if (term.isValue()) {
      return new Range(term.constantValue(), term.constantValue());
    } else if (term.type() == Term.Type.BOOL) {
      return new Range(0, 1);
    } else if (term.plainVariable() >= 0) {
      return program.variables().get(term.plainVariable()).range();
    }
    if (!(term instanceof Term.Application applied)) {
      return Range.ANY;
    }
    List<Range> parts = applied.operands().stream().map(this::of).toList();
    Range first = parts.get(0);
    Range last = parts.get(parts.size() - 1);
    return switch (applied.operator()) {
      case PLUS -> first.plus(last);
      case MINUS, NEGATE -> (parts.size() == 1 ? Range.ZERO : first).combine(last, (a, b) -> a - b);
      case TIMES -> first.times(last);
      case DIVIDE ->
          last.low() > 0 || last.high() < 0 ? first.combine(last, (a, b) -> a / b) : Range.ANY;
      case IF -> parts.get(1).hull(last);
      case MIN -> parts.stream().reduce(first, (a, b) -> a.combine(b, Math::min));
      case MAX -> parts.stream().reduce(first, (a, b) -> a.combine(b, Math::max));
      case FLOOR, CEIL, ROUND, WHOLE -> new Range(Math.floor(first.low()), Math.ceil(first.high()));
      case MOD -> new Range(0, last.high());
      case POWER ->
          first.low() >= 0
              ? new Range(0, first.combine(last, StrictMath::pow).times(ROUNDING).high())
              : Range.ANY;
      case ROOT ->
          first.low() >= 0 && last.low() > 0
              ? new Range(
                  0, first.combine(last, (a, n) -> StrictMath.pow(a, 1 / n)).times(ROUNDING).high())
              : Range.ANY;
      default -> Range.ANY;
    };
  }

  /** The range of a reward in a state, or of all that it earns in a step or unit of time. */
  Range of(Program.Reward reward, boolean withTransitions) {
    Range total = Range.ZERO;
    for (Program.RewardItem item : reward.items()) {
      if (item.action() == null || withTransitions) {
        Range amount =
            item.guard().isNonZero() ? of(item.amount()) : of(item.amount()).hull(Range.ZERO);
        total = total.plus(item.action() == null ? amount : amount.times(frequency(item.action())));
      }
    }
    return total;
  }

  private Range frequency(String name) {
    double most =
        program.type() == ChainType.DTMC
            ? 1
            : program.actions().stream()
                .filter(action -> action.name().equals(name))
                .mapToDouble(this::mostWeight)
                .sum();
    return new Range(0, most).times(ROUNDING);
  }

  private double mostWeight(Program.Action action) {
    return Arrays.stream(action.modules()).mapToDouble(this::mostWeight).reduce(1, (a, b) -> a * b);
  }

  private double mostWeight(ModuleCommands module) {
    return Arrays.stream(module.commands())
        .flatMap(
            command ->
                command.rate() != null
                    ? Stream.of(command.rate())
                    : Arrays.stream(command.branches()).map(Command.Branch::weight))
        .mapToDouble(weight -> Math.max(0, of(weight).high()))
        .sum();
  }
}
