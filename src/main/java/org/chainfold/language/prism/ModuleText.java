package org.chainfold.language.prism;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.Scope;

/** A module as written, with the renaming that makes it this copy; empty for an original. */
record ModuleText(String name, ModelText.Body body, Map<String, String> renaming) {
  /** The modules of a model in file order, with copies resolved. */
  static List<ModuleText> of(List<ModelText.Body> bodies, Scope scope) {
    Map<String, ModuleText> known = new HashMap<>();
    for (ModelText.Body body : bodies) {
      if (body.base() == null) {
        known.putIfAbsent(body.name().text(), new ModuleText(body.name().text(), body, Map.of()));
      }
    }
    Map<String, ModuleText> modules = new LinkedHashMap<>();
    for (ModelText.Body body : bodies) {
      String name = body.name().text();
      ModuleText module =
          body.base() == null
              ? new ModuleText(name, body, Map.of())
              : copy(body, body.base(), known, scope);
      known.putIfAbsent(name, module);
      if (modules.put(name, module) != null) {
        throw body.name().error("there are two modules named " + name + "; rename one");
      }
    }
    if (modules.isEmpty()) {
      throw new InputException("the model has no module; a chain needs at least one");
    }
    return List.copyOf(modules.values());
  }

  private static ModuleText copy(
      ModelText.Body copy, Expr baseName, Map<String, ModuleText> known, Scope scope) {
    ModuleText base = known.get(baseName.text());
    if (base == null) {
      throw baseName.error(
          "there is no module %s to copy; a copy of a copy must come after it", baseName.text());
    }
    Map<String, String> pairs = new HashMap<>();
    for (ModelText.Definition pair : copy.renamings()) {
      String from = pair.name().text();
      if (scope.formula(from) != null) {
        throw pair.name()
            .error("the formula " + from + " cannot be renamed; rename the names inside it");
      } else if (pairs.put(from, pair.body().text()) != null) {
        throw pair.name().error(from + " is renamed twice; keep one");
      }
    }
    Map<String, String> composed = new HashMap<>(pairs);
    base.renaming().forEach((from, to) -> composed.put(from, pairs.getOrDefault(to, to)));
    for (ModelText.Declared variable : base.body().variables()) {
      String inBase = base.renamed(variable.name().text());
      if (!pairs.containsKey(inBase)) {
        Expr name = copy.name();
        throw name.error("the copy %s must give the variable %s a new name", name.text(), inBase);
      }
    }
    return new ModuleText(copy.name().text(), base.body(), composed);
  }

  String renamed(String name) {
    return renaming.getOrDefault(name, name);
  }
}
