package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A program and what is observed of it, as a graph without names and without any order that has no
 * meaning. Equal parts are one node, children come before their parents, and the variables are the
 * first nodes.
 */
final class ColouredGraph {
  // Both sets commute, but only the operands of the second may also be bracketed anew.
  private static final Set<Operator> ONLY_COMMUTATIVE =
      EnumSet.of(Operator.IFF, Operator.EQUAL, Operator.UNEQUAL, Operator.TIMES);
  private static final Set<Operator> ASSOCIATIVE =
      EnumSet.of(Operator.AND, Operator.OR, Operator.PLUS, Operator.MIN, Operator.MAX);

  /** Where their order has no meaning, the children are sorted. */
  record Node(int kind, boolean isOrdered, IntList children) {}

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> numbers = new HashMap<>();
  private final Map<Object, Integer> kinds = new HashMap<>();
  private final IdentityHashMap<Term, Integer> ofTerms = new IdentityHashMap<>();
  private final List<Program.Reward> rewards;
  private final int variables;
  private final int root;

  ColouredGraph(Program program, List<Term> observed, List<Program.Reward> rewards) {
    this.rewards = rewards;
    variables = program.variables().size();
    for (Variable variable : program.variables()) {
      int kind = kind(List.of(variable.type(), variable.low(), variable.high()));
      nodes.add(new Node(kind, true, IntList.of()));
    }
    root =
        row(
            "program",
            set("actions", program.actions().stream().flatMapToInt(this::of)),
            of(program.absorbing()),
            node("observed", true, observed.stream().mapToInt(this::of)),
            earnings(null));
  }

  private int kind(Object label) {
    return kinds.computeIfAbsent(label, unseen -> kinds.size());
  }

  private static Node arranged(int kind, boolean isOrdered, int[] children) {
    if (!isOrdered) {
      Arrays.sort(children);
    }
    return new Node(kind, isOrdered, IntArrayList.wrap(children));
  }

  private int node(Object label, boolean isOrdered, IntStream children) {
    Node node = arranged(kind(label), isOrdered, children.toArray());
    if (numbers.putIfAbsent(node, nodes.size()) == null) {
      nodes.add(node);
    }
    return Objects.requireNonNull(numbers.get(node));
  }

  private int row(Object label, int... children) {
    return node(label, true, Arrays.stream(children));
  }

  private int set(Object label, IntStream children) {
    return node(label, false, children);
  }

  /** What each reward gives for an action, or in a state if that is null. */
  private int earnings(@Nullable String action) {
    return node("rewards", true, rewards.stream().mapToInt(reward -> of(reward, action)));
  }

  private int of(Program.Reward reward, @Nullable String action) {
    return set(
        "reward",
        reward.itemsOf(action).stream()
            .mapToInt(item -> row("item", of(item.guard()), of(item.amount()))));
  }

  // How commands that fire alone are grouped into actions has no meaning.
  private IntStream of(Program.Action action) {
    int earned = earnings(action.name());
    ModuleCommands[] modules = action.modules();
    if (modules.length == 1) {
      return of(modules[0]).map(command -> row("alone", earned, command));
    }
    IntStream each = Arrays.stream(modules).mapToInt(module -> set("module", of(module)));
    return IntStream.of(row("together", earned, set("modules", each)));
  }

  private IntStream of(ModuleCommands module) {
    return Arrays.stream(module.commands()).mapToInt(this::of);
  }

  private int of(Command command) {
    Term rate = command.rate();
    return row(
        "command",
        of(command.guard()),
        rate == null ? row("no rate") : of(rate),
        set("branches", Arrays.stream(command.branches()).mapToInt(this::of)));
  }

  private int of(Command.Branch branch) {
    return row(
        "branch",
        of(branch.weight()),
        set(
            "updates",
            IntStream.range(0, branch.variables().length)
                .map(i -> row("update", branch.variables()[i], of(branch.values()[i])))));
  }

  private int of(Term term) {
    Integer known = ofTerms.get(term);
    if (known != null) {
      return known;
    }
    int node;
    if (term instanceof Term.Application applied) {
      Operator operator = applied.operator();
      // The brackets of a sum of doubles decide how it is rounded.
      List<Term> operands =
          ASSOCIATIVE.contains(operator) && term.type() != Term.Type.DOUBLE
              ? term.split(operator)
              : applied.operands();
      boolean commutes = ASSOCIATIVE.contains(operator) || ONLY_COMMUTATIVE.contains(operator);
      node = node(operator, !commutes, operands.stream().mapToInt(this::of));
    } else if (term instanceof Term.Literal) {
      node = row(List.of(term.type(), term.constantValue()));
    } else {
      node = term instanceof Term.Read ? term.plainVariable() : row("fault");
    }
    ofTerms.put(term, node);
    return node;
  }

  List<Node> nodes() {
    return nodes;
  }

  int variables() {
    return variables;
  }

  /** Whether it stays the same when each variable takes the place of its image. */
  boolean isKeptBy(int[] permutation) {
    int[] images = Arrays.copyOf(permutation, nodes.size());
    for (int at = 0; at < images.length; at++) {
      Node node = nodes.get(at);
      if (at >= variables) {
        int[] children = node.children.intStream().map(child -> images[child]).toArray();
        images[at] = numbers.getOrDefault(arranged(node.kind, node.isOrdered, children), -1);
      }
      if (images[at] < 0 || nodes.get(images[at]).kind != node.kind) {
        return false;
      }
    }
    return images[root] == root;
  }
}
