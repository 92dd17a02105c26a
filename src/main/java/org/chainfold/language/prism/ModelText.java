package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.language.Expr;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.jspecify.annotations.Nullable;

/** A model as it is written, with each kind of item in the order of the file. */
final class ModelText {
  /** A formula or a label, or an assignment. */
  record Definition(Expr name, Expr body) {}

  /** A variable; without a range, its bounds are null. */
  record Declared(
      Expr name, Term.Type type, @Nullable Expr low, @Nullable Expr high, @Nullable Expr first) {}

  record Branch(Expr weight, List<Definition> assignments) {}

  /** A command. Its action may be empty; the quotation is for messages. */
  record Guarded(String action, Expr guard, List<Branch> branches, int line, String quotation) {}

  /** A module that is written out, or else a copy of the module {@code base} with renamings. */
  record Body(
      Expr name,
      List<Declared> variables,
      List<Guarded> commands,
      @Nullable Expr base,
      List<Definition> renamings) {}

  /** A state reward if the action is null, and otherwise a transition reward. */
  record RewardLine(@Nullable String action, Expr guard, Expr amount) {}

  record Rewards(String name, List<RewardLine> lines) {}

  final List<Expr> types = new ArrayList<>();
  final List<PropertyFile.Constant> constants = new ArrayList<>();
  final List<Definition> formulas = new ArrayList<>();
  final List<Definition> labels = new ArrayList<>();
  final List<Declared> globals = new ArrayList<>();
  final List<Body> modules = new ArrayList<>();
  final List<Expr> initial = new ArrayList<>();
  final List<Rewards> rewards = new ArrayList<>();
  final List<Definition> systems = new ArrayList<>();

  static boolean isMdp(String type) {
    return type.equalsIgnoreCase("mdp") || type.equalsIgnoreCase("nondeterministic");
  }
}
