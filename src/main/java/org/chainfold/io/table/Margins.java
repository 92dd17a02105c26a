package org.chainfold.io.table;

import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.matrix.Sums;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;

/** Removes totals, and other rows and columns that are no states, from a matrix's two lists. */
record Margins(Cells cells, Grid grid, List<Band> sources, List<Band> targets, LeftOut leftOut) {

  /** Takes off what its title or its numbers show to be a total, or a quantity of its own. */
  void trim() {
    List<Band> totalSources = Band.totals(sources);
    List<Band> stateSources = Band.without(sources, totalSources);
    List<Band> quantities =
        targets.size() > stateSources.size()
            ? Pairing.unmatched(targets, sources).stream().filter(this::isQuantity).toList()
            : List.of();
    List<Band> totals = Band.totals(targets);
    List<Band> counted = Band.without(targets, totals);
    List<Band> plain = Band.without(counted, quantities);
    totals.stream()
        .filter(total -> isTotal(total, stateSources, counted, plain))
        .forEach(total -> leaveTotal(targets, total));
    if (!quantities.isEmpty() && !fitsAsWell(stateSources, targets, plain)) {
      quantities.forEach(quantity -> leaveQuantity(quantity, stateSources, plain));
    }
    totalSources.stream()
        .filter(total -> !hasName(targets, total))
        .forEach(total -> leaveTotal(sources, total));
    if (totals.isEmpty() && totalSources.isEmpty()) {
      trimUntitled();
    }
  }

  private static boolean hasName(List<Band> bands, Band of) {
    return bands.stream().anyMatch(band -> band.name().equalsIgnoreCase(of.name()));
  }

  private void leaveTotal(List<Band> bands, Band band) {
    bands.remove(band);
    leftOut.add("the totals in " + band.describe());
  }

  // "90+ days" is a state, and so is a title that most others resemble.
  private boolean isQuantity(Band target) {
    Title title = Titles.ofColumn(target.name());
    List<Band> some = targets.subList(0, Math.min(targets.size(), Cells.SAMPLE));
    long alike =
        some.stream().filter(other -> Titles.ofColumn(other.name()).says(title.quantity())).count();
    return (title.namesWeights() || title.says(Title.Quantity.OTHER))
        && !Titles.isTotal(target.name())
        && !target.name().matches(".*\\d.*")
        && 2 * alike <= some.size();
  }

  private void leaveQuantity(Band quantity, List<Band> states, List<Band> plain) {
    boolean restFits =
        grid.misfit(states, plain) <= Sums.MOST_ROUNDED
            && states.stream()
                .allMatch(
                    state -> grid.sum(state, plain).terms() >= grid.at(state, quantity).terms());
    if (!restFits && !holdsSums(quantity, states, plain)) {
      throw cells.error(
          "%s has no %s, and may be no state. Remove it if it is none; or give it a %s of zeros if"
              + " it is one",
          quantity.describe(), quantity.otherKind(), quantity.otherKind());
    }
    targets.remove(quantity);
    leftOut.add(quantity.describe());
  }

  private boolean fitsAsWell(List<Band> states, List<Band> across, List<Band> thanAcross) {
    return grid.fit(states, across)
        && grid.misfit(states, across) <= grid.misfit(states, thanAcross);
  }

  private boolean holdsSums(Band total, List<Band> bands, List<Band> across) {
    return bands.stream()
        .allMatch(band -> grid.at(band, total).equalsAbout(grid.sum(band, across)));
  }

  // A state may be called Total, as in a total loss. No total is less than what it adds up.
  private boolean isTotal(Band total, List<Band> states, List<Band> counted, List<Band> plain) {
    if (holdsSums(total, states, plain) || holdsSums(total, states, counted)) {
      return true;
    } else if (fitsAsWell(states, targets, counted)) {
      return false;
    } else if (grid.fit(states, plain) || grid.fit(states, counted)) {
      return true;
    }
    List<Band> wrong =
        states.stream()
            .filter(state -> !grid.at(state, total).equalsAbout(grid.sum(state, plain)))
            .toList();
    boolean anyBelow =
        wrong.stream().anyMatch(state -> grid.at(state, total).isBelow(grid.sum(state, plain)));
    if (hasName(sources, total)
        && anyBelow
        && 2 * wrong.size() > states.size()
        && !holdsSums(last(sources), plain, states)) {
      return false;
    }
    Band first = wrong.get(0);
    throw cells.error(
        "%s has %s for %s, whose weights sum to %s. Mend the weights, or remove the totals; or"
            + " rename it if it is a state",
        total.describe(),
        Fields.shown(grid.cell(first, total)),
        first.describe(),
        Numbers.plain(grid.sum(first, plain).value()));
  }

  private static Band last(List<Band> bands) {
    return bands.get(bands.size() - 1);
  }

  private void trimUntitled() {
    if (sources.size() < 2 || targets.size() < 2) {
      return;
    }
    Band source = last(sources);
    Band target = last(targets);
    List<Band> otherSources = List.copyOf(sources.subList(0, sources.size() - 1));
    List<Band> otherTargets = List.copyOf(targets.subList(0, targets.size() - 1));
    if (otherSources.size() > 1
        && otherTargets.size() > 1
        && holdsSums(target, otherSources, otherTargets)
        && holdsSums(source, otherTargets, otherSources)
        && !grid.fit(sources, targets)) {
      trimBoth(source, target, otherSources, otherTargets);
    } else if (targets.size() > sources.size()
        && isNoState(target, sources)
        && holdsSums(target, sources, otherTargets)
        && !grid.fit(sources, targets)) {
      if (!target.name().isEmpty()
          && !addsUp(sources, otherTargets)
          && !grid.fit(sources, otherTargets)) {
        throw couldBeTotals(target);
      }
      leaveTotal(targets, target);
    } else if (sources.size() > targets.size()
        && isNoState(source, targets)
        && holdsSums(source, targets, otherSources)) {
      leaveTotal(sources, source);
    }
  }

  private static boolean isNoState(Band band, List<Band> across) {
    return band.name().isEmpty() || Pairing.unmatched(List.of(band), across).size() == 1;
  }

  // A sum of one term proves no total, as two weights in a row may well be equal.
  private boolean addsUp(List<Band> bands, List<Band> across) {
    return bands.stream().anyMatch(band -> grid.sum(band, across).terms() > 1);
  }

  private void trimBoth(
      Band source, Band target, List<Band> otherSources, List<Band> otherTargets) {
    Grid.Sum corner = grid.at(source, target);
    boolean isGrandTotal = corner.value() > 0 && corner.equalsAbout(grid.sum(source, otherTargets));
    boolean addsUp = addsUp(otherSources, otherTargets);
    boolean isNameless =
        source.name().isEmpty() && target.name().isEmpty() && !otherSources.get(0).name().isEmpty();
    if (isNameless || (addsUp && (isGrandTotal || grid.fit(otherSources, otherTargets)))) {
      leaveTotal(targets, target);
      leaveTotal(sources, source);
    } else if (isGrandTotal || (addsUp && corner.value() == 0)) {
      throw couldBeTotals(target);
    }
  }

  private InputException couldBeTotals(Band band) {
    return cells.error(
        "%s holds the sums of the others. Remove the totals if they are such; or move the state to"
            + " another place if it is one",
        band.describe());
  }
}
