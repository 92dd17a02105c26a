package org.chainfold.language;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.linalg.Internal;

/** Where the constants of a program stand, and the program with other values for them. */
@Internal
public record Constants(Program program) {
  private static final Set<Operator> SMOOTH =
      Set.of(
          Operator.NEGATE,
          Operator.PLUS,
          Operator.MINUS,
          Operator.TIMES,
          Operator.DIVIDE,
          Operator.POWER,
          Operator.ROOT,
          Operator.LOG,
          Operator.IF);

  /** Those that have a value, in their order. */
  public Map<String, Term> values() {
    return program.scope().constants();
  }

  private Stream<Command.Branch> branches() {
    return program.commands().flatMap(command -> Stream.of(command.branches()));
  }

  private Stream<Program.RewardItem> items() {
    return program.rewards().stream().flatMap(reward -> reward.items().stream());
  }

  /** For each constant on which the states and their transitions depend, where it stands. */
  public Map<String, String> structural() {
    Map<String, String> places = new HashMap<>();
    BiConsumer<Stream<Term>, String> note =
        (terms, place) ->
            terms.forEach(
                term -> term.constants().forEach(name -> places.putIfAbsent(name, place)));
    program.scope().fixedConstants().forEach(name -> places.put(name, "a range or the start"));
    note.accept(Stream.of(program.start().test()), "the start");
    note.accept(program.commands().flatMap(command -> withoutSigns(command.guard())), "a guard");
    note.accept(items().flatMap(item -> withoutSigns(item.guard())), "a guard");
    note.accept(branches().flatMap(branch -> Stream.of(branch.values())), "an update");
    note.accept(Stream.of(program.absorbing()), "a condition");
    return places;
  }

  // A guard such as k * x > 0 only keeps a rate from being 0, which a rate may well depend on.
  private static Stream<Term> withoutSigns(Term guard) {
    List<Term> parts = guard.parts();
    if (guard.constants().isEmpty()
        || parts.isEmpty()
        || (guard instanceof Term.Literal literal && literal.name != null)) {
      return Stream.of(guard);
    } else if (parts.stream().allMatch(part -> part.type() == Term.Type.BOOL)) {
      return parts.stream().flatMap(Constants::withoutSigns);
    }
    boolean isSign =
        parts.size() == 2
            && parts.stream().anyMatch(part -> part.isZero() && part.constants().isEmpty());
    return isSign ? Stream.empty() : Stream.of(guard);
  }

  /** Whether no weight or reward has a kink or a jump in some constants, but where a rate is 0. */
  public boolean areSmooth(Set<String> names) {
    Set<Term> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    return Stream.of(
            program.commands().map(Command::rate).filter(Objects::nonNull),
            branches().map(Command.Branch::weight),
            items().map(Program.RewardItem::amount),
            program.commands().map(Command::guard),
            items().map(Program.RewardItem::guard))
        .flatMap(terms -> terms)
        .allMatch(term -> isSmooth(term, names, seen));
  }

  private static boolean isSmooth(Term term, Set<String> names, Set<Term> seen) {
    if (!term.dependsOn(names) || !seen.add(term)) {
      return true;
    }
    boolean isRough =
        term.type() == Term.Type.BOOL
            ? withoutSigns(term).anyMatch(rest -> rest.dependsOn(names))
            : term instanceof Term.Application applied && !SMOOTH.contains(applied.operator());
    // A difference changes its sign at other values than 0.
    boolean mayFlip =
        term.type() == Term.Type.BOOL
            && term.parts().stream().anyMatch(part -> subtracts(part, names));
    return !isRough
        && !mayFlip
        && term.parts().stream().allMatch(part -> isSmooth(part, names, seen));
  }

  private static boolean subtracts(Term term, Set<String> names) {
    return term.dependsOn(names)
        && ((term instanceof Term.Application applied
                && (applied.operator() == Operator.MINUS
                    || applied.operator() == Operator.NEGATE
                    || applied.operator() == Operator.LOG))
            || term.parts().stream()
                .anyMatch(
                    part ->
                        subtracts(part, names) || (part.isValue() && part.constantValue() < 0)));
  }

  /** Whether a guard or the condition of a ?: depends on a constant. */
  public boolean isTested(String name) {
    return Stream.of(
            program.commands().map(Command::guard),
            items().map(Program.RewardItem::guard),
            branches().map(Command.Branch::weight),
            items().map(Program.RewardItem::amount))
        .flatMap(terms -> terms)
        .anyMatch(term -> tests(term, name));
  }

  private static boolean tests(Term term, String name) {
    return term.constants().contains(name)
        && (term.type() == Term.Type.BOOL
            || term.parts().stream().anyMatch(part -> tests(part, name)));
  }

  /**
   * The program with other values, in the PRISM language, for constants that are not structural.
   */
  public Program with(Map<String, String> texts) {
    Scope given = program.scope().copy();
    texts.forEach((name, text) -> given.override(name, text, PrismLanguage::expression));
    Map<String, Term> values = given.constants();
    values.keySet().retainAll(texts.keySet());
    IdentityHashMap<Term, Term> done = new IdentityHashMap<>();
    UnaryOperator<Term> change = term -> term.with(values, done);
    return new Program(
        program.type(),
        program.scope().rewritten(change),
        program.variables(),
        program.actions().stream()
            .map(action -> action.rewritten(module -> command -> changed(command, change)))
            .toList(),
        program.labels().stream()
            .map(label -> new Program.Label(label.name(), change.apply(label.test()), label.line()))
            .toList(),
        program.rewards().stream()
            .map(
                reward ->
                    new Program.Reward(
                        reward.name(),
                        reward.number(),
                        reward.items().stream().map(item -> changed(item, change)).toList()))
            .toList(),
        program.start(),
        program.absorbing(),
        program.properties());
  }

  private static Command changed(Command command, UnaryOperator<Term> change) {
    Term rate = command.rate();
    return new Command(
        change.apply(command.guard()),
        rate == null ? null : change.apply(rate),
        Stream.of(command.branches())
            .map(
                old ->
                    new Command.Branch(change.apply(old.weight()), old.variables(), old.values()))
            .toArray(Command.Branch[]::new),
        command.place());
  }

  private static Program.RewardItem changed(Program.RewardItem item, UnaryOperator<Term> change) {
    Program.Destination where = item.destination();
    return new Program.RewardItem(
        item.action(),
        change.apply(item.guard()),
        change.apply(item.amount()),
        item.line(),
        where == null
            ? null
            : new Program.Destination(where.branches(), change.apply(where.amount())));
  }

  /**
   * Values a little below their own, with random digits. No two weights are then equal by chance,
   * and none is 0, so a chain or a quotient that is found for these serves the values around them.
   */
  public Map<String, String> generic(Collection<String> names) {
    SplittableRandom random = new SplittableRandom(1);
    Map<String, Term> values = values();
    Map<String, String> texts = new LinkedHashMap<>();
    for (String name : names.stream().filter(values::containsKey).toList()) {
      double value = Objects.requireNonNull(values.get(name)).constantValue();
      double share = 1e-3 * (1 + random.nextDouble());
      texts.put(
          name,
          ""
              + new BigDecimal(value == 0 ? share : value * (1 - share), new MathContext(13))
                  .doubleValue());
    }
    return texts;
  }
}
