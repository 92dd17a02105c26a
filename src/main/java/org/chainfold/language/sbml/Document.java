package org.chainfold.language.sbml;

import java.util.List;
import java.util.Locale;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Phases;

/** Finds the model in a file, unless its level, its packages or its size rule it out. */
final class Document {
  private static final int MOST_SPECIES = 5_000;
  private static final int MOST_REACTIONS = 20_000;

  private Document() {}

  static Element modelIn(Element sbml) {
    if (!sbml.name().equals("sbml")) {
      throw sbml.error("this is XML, but no SBML; it begins with <" + sbml.name() + ">");
    } else if (!sbml.required("level").matches("[23]")) {
      throw sbml.error(
          "only levels 2 and 3 of SBML are read, not " + sbml.get("level") + "; convert the file");
    }
    Element model = sbml.child("model").orElseThrow(() -> sbml.error("the file holds no model"));
    for (String attribute : sbml.attributes().keySet()) {
      if (attribute.endsWith(":required") && sbml.is(attribute)) {
        requireUnused(attribute.replace(":required", ""), model);
      }
    }
    requireFew(model, "Species", MOST_SPECIES);
    requireFew(model, "Reactions", MOST_REACTIONS);
    requireFew(model, "Events", Phases.MOST_STAGES);
    requireNoConversion(model);
    model.listOf("Species").forEach(Document::requireNoConversion);
    return model;
  }

  private static void requireNoConversion(Element owner) {
    if (!owner.get("conversionFactor").isEmpty()) {
      throw owner.error(
          "%s has a conversion factor, which is not supported; put it into the stoichiometries",
          owner.describe());
    }
  }

  private static void requireFew(Element model, String kind, int most) {
    List<Element> all = model.listOf(kind);
    if (all.size() > most) {
      Element place = all.get(most);
      throw place.error(
          "the model has %s %s, and the limit is %s; take a part of it",
          Numbers.count(all.size()), kind.toLowerCase(Locale.ROOT), Numbers.count(most));
    }
  }

  // Editors declare packages that they do not use, and a port only names a part for other models.
  private static void requireUnused(String extension, Element node) {
    if (node.name().equals("listOfPorts")) {
      return;
    } else if (node.extension().equals(extension)
        || node.get("definitionURL").contains("/" + extension + "/")
        || node.attributes().keySet().stream().anyMatch(name -> name.startsWith(extension + ":"))) {
      String advice =
          extension.equals("comp") ? "flatten the model" : "export the model without it";
      throw node.error(
          "<%s> needs the SBML package %s, which is not supported; %s",
          node.name(), extension, advice);
    }
    node.children().forEach(child -> requireUnused(extension, child));
  }
}
