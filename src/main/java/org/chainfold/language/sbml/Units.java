package org.chainfold.language.sbml;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;

/** The molecules in a unit of each amount and each law. Unless they are converted, that is 1. */
final class Units {
  /** Avogadro's number, at the value that SBML prescribes. */
  static final double AVOGADRO = 6.02214179e23;

  private static final Map<String, Double> MOLECULES =
      Map.of("item", 1.0, "dimensionless", 1.0, "mole", AVOGADRO, "avogadro", AVOGADRO);
  private static final List<String> SIZES_IN_LEVEL_2 = List.of("volume", "area", "length");

  private final Map<String, Element> definitions = new HashMap<>();
  private final String substance;
  private final String extent;
  private final boolean isLevel2;
  private final boolean converts;
  private final Notes notes;

  Units(Element model, boolean isLevel2, boolean converts, Notes notes) {
    this.isLevel2 = isLevel2;
    this.converts = converts;
    this.notes = notes;
    model.listOf("UnitDefinitions").forEach(each -> definitions.put(each.id(), each));
    String builtIn = definitions.containsKey("substance") ? "substance" : "mole";
    extent = isLevel2 ? builtIn : model.get("extentUnits");
    substance = isLevel2 ? builtIn : firstOf(model.get("substanceUnits"), extent);
    if (converts) {
      model.listOf("Species").forEach(species -> requireOwnSize(species, model));
    }
  }

  private static String firstOf(String... units) {
    return Stream.of(units).filter(unit -> !unit.isEmpty()).findFirst().orElse("");
  }

  // The first versions of level 2 let a concentration be per some other unit of size.
  private static void requireOwnSize(Element species, Element model) {
    String size = species.get("spatialSizeUnits");
    if (!size.isEmpty()
        && model.listOf("Compartments").stream()
            .filter(place -> place.id().equals(species.get("compartment")))
            .map(place -> place.get("units"))
            .noneMatch(own -> own.isEmpty() ? SIZES_IN_LEVEL_2.contains(size) : own.equals(size))) {
      throw species.error(
          "%s is a concentration per %s, which is not the unit of its compartment; give both the"
              + " same",
          species.describe(), size);
    }
  }

  /** The molecules in a unit; NaN if it is no unit of amount. */
  private double molecules(String unit) {
    Element definition = definitions.get(unit);
    if (definition == null) {
      // Level 2 has the substance built in.
      return MOLECULES.getOrDefault(
          isLevel2 && unit.equals("substance") ? "mole" : unit, Double.NaN);
    }
    double product = 1;
    Map<String, Double> powers = new HashMap<>();
    for (Element part : definition.listOf("Units")) {
      String kind = part.get("kind");
      double exponent = part.number("exponent", 1);
      double size = part.number("multiplier", 1) * StrictMath.pow(10, part.number("scale", 0));
      product *= StrictMath.pow(size * MOLECULES.getOrDefault(kind, 1.0), exponent);
      powers.merge(kind.equals("item") ? "mole" : kind, exponent, Double::sum);
    }
    powers.keySet().removeAll(List.of("dimensionless", "avogadro"));
    powers.values().removeIf(power -> power == 0);
    boolean isAmount = powers.isEmpty() || powers.equals(Map.of("mole", 1.0));
    return isAmount && product > 0 && Double.isFinite(product) ? product : Double.NaN;
  }

  private double factor(String unit, Element owner) {
    double molecules = molecules(unit);
    if (converts && Double.isNaN(molecules)) {
      throw owner.error(
          owner.describe()
              + (unit.isEmpty()
                  ? " has no unit for --molecules to convert; give the model substanceUnits"
                  : " is in "
                      + unit
                      + ", which is no number of molecules; define it by mole or item"));
    } else if (!converts && !unit.isEmpty() && !Counts.isNear(molecules, 1)) {
      notes.add(
          Notes.Kind.UNCONVERTED,
          unit,
          Double.isNaN(molecules) ? "" : Numbers.significant(molecules, 3) + " molecules");
    }
    return converts ? molecules : 1;
  }

  private String unitOf(Element species) {
    return firstOf(species.get("substanceUnits"), substance);
  }

  /** A species that is not counted may stay in a unit such as the gram. */
  double ofSpecies(Element species, boolean isCounted) {
    String unit = unitOf(species);
    return isCounted || (converts && !Double.isNaN(molecules(unit))) ? factor(unit, species) : 1;
  }

  /** A law without a unit has that of the species which it changes. */
  double ofLaw(Element reaction, List<Element> changed) {
    if (changed.isEmpty()) {
      return 1;
    }
    String own = reaction.child("kineticLaw").map(law -> law.get("substanceUnits")).orElse("");
    String unit = firstOf(own, extent);
    double factor = factor(firstOf(unit, unitOf(changed.get(0))), reaction);
    if (!changed.stream().allMatch(species -> Counts.isNear(ofSpecies(species, true), factor))) {
      if (unit.isEmpty()) {
        throw reaction.error(
            reaction.describe()
                + " changes species of different units, and its law has none; give the model"
                + " extentUnits");
      }
      notes.add(Notes.Kind.MIXED_UNITS, reaction.id());
    }
    return factor;
  }
}
