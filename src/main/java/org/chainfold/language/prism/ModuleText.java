package org.chainfold.language.prism;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.chainfold.chain.InputException;
import org.chainfold.language.Scope;
import org.chainfold.language.prism.syntax.PrismParser;

/** A module as written, with the renaming that makes it this copy; empty for an original. */
record ModuleText(String name, PrismParser.ModuleContext body, Map<String, String> renaming) {
  /** The modules of a model in file order, with copies resolved. */
  static List<ModuleText> of(PrismParser.ModelContext model, Scope scope) {
    Map<String, ModuleText> known = new HashMap<>();
    for (PrismParser.ItemContext item : model.item()) {
      if (item.module() != null) {
        String name = item.module().NAME().getText();
        known.putIfAbsent(name, new ModuleText(name, item.module(), Map.of()));
      }
    }
    Map<String, ModuleText> modules = new LinkedHashMap<>();
    for (PrismParser.ItemContext item : model.item()) {
      if (item.module() != null || item.copy() != null) {
        ModuleText module =
            item.copy() != null
                ? copy(item.copy(), known, scope)
                : Objects.requireNonNull(known.get(item.module().NAME().getText()));
        known.putIfAbsent(module.name(), module);
        if (modules.put(module.name(), module) != null) {
          throw Syntax.error(item, "there are two modules named " + module.name() + "; rename one");
        }
      }
    }
    if (modules.isEmpty()) {
      throw new InputException("the model has no module; a chain needs at least one");
    }
    return List.copyOf(modules.values());
  }

  private static ModuleText copy(
      PrismParser.CopyContext copy, Map<String, ModuleText> known, Scope scope) {
    ModuleText base = known.get(copy.base.getText());
    if (base == null) {
      throw Syntax.error(
          copy,
          "there is no module "
              + copy.base.getText()
              + " to copy; a copy of a copy must come after it");
    }
    Map<String, String> pairs = new HashMap<>();
    for (PrismParser.RenamingContext pair : copy.renaming()) {
      String from = pair.from.getText();
      if (scope.formula(from) != null) {
        throw Syntax.error(
            pair, "the formula " + from + " cannot be renamed; rename the names inside it");
      } else if (pairs.put(from, pair.to.getText()) != null) {
        throw Syntax.error(pair, from + " is renamed twice; keep one");
      }
    }
    Map<String, String> composed = new HashMap<>(pairs);
    base.renaming().forEach((from, to) -> composed.put(from, pairs.getOrDefault(to, to)));
    for (PrismParser.VariableContext variable : base.body().variable()) {
      String inBase = base.renamed(variable.NAME().getText());
      if (!pairs.containsKey(inBase)) {
        throw Syntax.error(
            copy,
            "the copy "
                + copy.name.getText()
                + " must give the variable "
                + inBase
                + " a new name");
      }
    }
    return new ModuleText(copy.name.getText(), base.body(), composed);
  }

  String renamed(String name) {
    return renaming.getOrDefault(name, name);
  }
}
