package org.chainfold.language.prism;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.InputException;
import org.chainfold.language.Command;
import org.chainfold.language.Expr;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;

/** Compiles commands, checks what they write, and groups them by their actions. */
final class CommandCompiler {
  private final Scope scope;
  private final List<Variable> variables;
  private final Map<String, Integer> indexOf = new HashMap<>();

  CommandCompiler(Scope scope, List<Variable> variables) {
    this.scope = scope;
    this.variables = variables;
    variables.forEach(variable -> indexOf.put(variable.name(), indexOf.size()));
  }

  /** Each module by itself, by its name. */
  Map<String, Behaviour> compile(List<ModuleText> modules) {
    Map<String, Behaviour> behaviours = new LinkedHashMap<>();
    for (int index = 0; index < modules.size(); index++) {
      ModuleText module = modules.get(index);
      Map<String, List<Command>> byAction = new LinkedHashMap<>();
      for (ModelText.Guarded text : module.body().commands()) {
        byAction
            .computeIfAbsent(module.renamed(text.action()), name -> new ArrayList<>())
            .add(command(text, module, index));
      }
      behaviours.put(module.name(), Behaviour.of(byAction));
    }
    return behaviours;
  }

  private Command command(ModelText.Guarded text, ModuleText module, int index) {
    String context = "in module " + module.name() + ", command " + text.quotation();
    try {
      Term guard = scope.compile(text.guard(), module.renaming(), Term.Type.BOOL, "a guard");
      Command.Branch[] branches = new Command.Branch[text.branches().size()];
      for (int i = 0; i < branches.length; i++) {
        branches[i] = branch(text.branches().get(i), module, index, !text.action().isEmpty());
      }
      return new Command(guard, null, branches, "line " + text.line() + ", " + context);
    } catch (InputException e) {
      throw new InputException(e.getMessage() + " (" + context + ")");
    }
  }

  private Command.Branch branch(
      ModelText.Branch text, ModuleText module, int index, boolean hasAction) {
    Term weight = scope.compile(text.weight(), module.renaming(), Term.Type.DOUBLE, "a weight");
    IntArrayList written = new IntArrayList();
    Term[] values = new Term[text.assignments().size()];
    for (ModelText.Definition assignment : text.assignments()) {
      Expr place = assignment.name();
      String name = module.renamed(place.text());
      Integer target = indexOf.get(name);
      if (target == null) {
        throw place.error(name + " is no variable; declare it, or mend its spelling");
      }
      Variable variable = variables.get(target);
      if (variable.module() >= 0 && variable.module() != index) {
        throw place.error(
            "%s belongs to another module, which alone may change it; synchronise on an action",
            name);
      } else if (variable.module() < 0 && hasAction) {
        throw place.error(
            "a command with an action may not change the global %s; move it into a module", name);
      } else if (written.contains(target.intValue())) {
        throw place.error(name + " is assigned twice in one update; keep one");
      }
      values[written.size()] =
          scope.compile(
              assignment.body(), module.renaming(), variable.type(), "the new value of " + name);
      written.add(target.intValue());
    }
    return new Command.Branch(weight, written.toIntArray(), values);
  }
}
