package org.chainfold.io.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.chain.Weights;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.matrix.Evidence;
import org.chainfold.io.matrix.Meaning;
import org.chainfold.io.matrix.Rounding;
import org.chainfold.io.text.Additions;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.Source;
import org.jspecify.annotations.Nullable;

/**
 * A chain in a table, read in three stages: its {@link Cells}, their {@link Layout}, and the {@link
 * Meaning} of the weights. Every cell is used, or named in a note as left out.
 */
final class TableFile {

  private final Reading reading;
  private final Cells cells;
  private final Layout layout;
  private @Nullable Rounding rounding;
  private int percentLine;
  private int bareLine;

  private TableFile(Cells cells, Layout layout, Reading reading) {
    this.cells = cells;
    this.reading = reading;
    this.layout = layout;
  }

  static ModelParts read(Cells all, Reading reading) {
    Additions additions = reading.flags().additions();
    Cells picked = KeyColumn.picked(all, additions.where(), false);
    // The times may stand in a table of states alone.
    boolean changes =
        !additions.phases().isEmpty()
            && (additions.states().isEmpty()
                || KeyColumn.find(picked, additions.phases()).isPresent());
    KeyColumn key = changes ? KeyColumn.of(picked, additions.phases(), "--phases") : null;
    TimeColumn phases = key == null ? null : new TimeColumn(key, key.rows(), reading);
    Optional<WideLayout> wide = WideLayout.find(picked, key, reading);
    if (wide.isPresent()) {
      return chains(picked, wide.get().layout(phases), phases, reading);
    }
    Cells cells = key == null ? picked : key.without(row -> true);
    int notes = reading.notes().size();
    try {
      return read(cells, phases, false, reading);
    } catch (InputException asItStands) {
      // C may name a state, so it means the rest of a row only if the table fails otherwise.
      Cells held =
          Rests.held(cells).orElseThrow(() -> withoutFalseHint(asItStands, cells, reading));
      reading.notes().subList(notes, reading.notes().size()).clear();
      reading.note("A cell C or # was read as the rest of its row.");
      return read(held, phases, true, reading);
    }
  }

  // To follow a hint of --columns would misread matrices that stand one below the other.
  private static InputException withoutFalseHint(
      InputException fault, Cells cells, Reading reading) {
    Stacks stacks = new Stacks(cells);
    boolean hints =
        reading.flags().columns().isEmpty()
            && String.valueOf(fault.getMessage()).contains("--columns");
    return hints && stacks.areLikely() ? stacks.refusal() : fault;
  }

  private static ModelParts read(
      Cells cells, @Nullable TimeColumn phases, boolean hasRests, Reading reading) {
    LongFunction<Object> phaseOfLine = phases == null ? line -> 0 : phases::at;
    Layout found = layout(cells, phaseOfLine, phases != null, reading);
    Layout layout =
        hasRests ? Rests.filled(found, cells.file(), reading.flags(), phaseOfLine) : found;
    return chains(cells, layout, phases, reading);
  }

  private static ModelParts chains(
      Cells cells, Layout layout, @Nullable TimeColumn phases, Reading reading) {
    Function<Layout, ModelParts> chain = one -> new TableFile(cells, one, reading).chain();
    return phases == null
        ? chain.apply(layout)
        : new PhasedList(cells, layout, phases, reading).chains(chain);
  }

  // A matrix is tried first, since no list has names that head both a row and a column.
  private static Layout layout(
      Cells cells, LongFunction<Object> phaseOfLine, boolean changes, Reading reading) {
    if (reading.flags().countsRows()) {
      return MoveList.layout(cells, reading);
    } else if (cells.top().noneMatch(row -> row.hasNumber() || row.count(Kind.MISSING) > 0)) {
      boolean mayBeMoves =
          cells.rows() > 1
              && cells.top().allMatch(row -> row.filled() > 1 && row.size() == cells.row(0).size());
      throw cells.error(
          "this is no model that chainfold knows: expected the PRISM language, JANI, SBML,"
              + " .tra, UMB, DRN, NumPy, Matrix Market, or a table with a probability, count or"
              + " rate for each transition"
              + (mayBeMoves ? ". Give --columns FROM,TO if each row is one observed move" : ""));
    }
    Headers headers = new Headers(cells);
    boolean hasColumns = !reading.flags().columns().isEmpty();
    Frame named = hasColumns ? null : headers.ofMatrixByNames().orElse(null);
    Frame list = named == null ? ListShape.find(cells, reading.flags()).orElse(null) : null;
    if (list != null && !hasColumns && new Stacks(cells).areEvident()) {
      throw new Stacks(cells).refusal();
    } else if (list == null && changes) {
      throw cells.error(
          "--phases needs a list with a source, a target and a weight in each row, or a column for"
              + " each transition, titled like 'Well->Ill'; this is neither");
    }
    return list != null
        ? new ListLayout(list, phaseOfLine, reading).layout()
        : new SquareLayout(named != null ? named : headers.ofMatrix(), reading).layout();
  }

  private ModelParts chain() {
    List<String> states = layout.states();
    Source file = cells.file();
    Entries entries = new Entries(file, reading, true);
    entries.expect(states.size(), 0);
    layout.forEach(
        false,
        (from, to, cell, weight, line) -> {
          entries.add(from, to, weight, line);
          percentLine = percentLine == 0 && cell.endsWith("%") ? line : percentLine;
          bareLine = bareLine == 0 && weight > 1 && !cell.endsWith("%") ? line : bareLine;
        });
    if (percentLine > 0 && bareLine > 0) {
      throw file.error(
          bareLine,
          "a weight above 1 has no %% sign, but one in line %s has; write the sign in every cell"
              + " or in none",
          percentLine);
    }
    layout.leftOut().note(reading, "");
    boolean isTitled = layout.isDirectionTitled();
    Evidence evidence =
        new Evidence(null, true, layout.title(), percentLine > 0, isTitled, this::slack);
    Entries.Interpreted read = entries.interpret(evidence, states::get);
    for (int i = 0; i < layout.rewards().size(); i++) {
      layout.rewards().get(i).addTo(read.parts(), i + 1, layout, reading);
    }
    Meaning meaning = read.meaning();
    if (meaning.weights() == Weights.RATES) {
      layout.leftOut().requireNoScale();
    }
    read.parts().describeTable(describe(meaning));
    return read.parts();
  }

  private Origin.TableReading describe(Meaning meaning) {
    Separator separator = cells.separator();
    String rows =
        separator.equals(Separator.SHEET)
            ? " rows of a sheet"
            : " rows, separated by " + separator.describe();
    return new Origin.TableReading(
        Numbers.count(cells.rows()) + rows,
        layout.texts().shape(),
        layout.texts().names(),
        layout.texts().weights(),
        meaning.describe(),
        layout.texts().direction() + directionReason(meaning),
        layout.leftOut().items());
  }

  /** What settled the direction; adds a note if nothing did. */
  private String directionReason(Meaning meaning) {
    if (reading.flags().transpose()) {
      return ", since --transpose is given";
    } else if (layout.isDirectionTitled()) {
      return ", as titled";
    } else if (meaning.isGenerator()
        || meaning.weights() == Weights.PROBABILITIES
        || meaning.weights() == Weights.PERCENT) {
      return ", as the sums allow";
    }
    reading.note(
        "No title gives the direction, so transitions were taken to go "
            + layout.texts().direction()
            + "; otherwise give --transpose.");
    return ", by assumption";
  }

  // Few tables are rounded, so the digits are only counted when a row misses its sum.
  private double slack(int state) {
    if (rounding == null) {
      Rounding digits = new Rounding(layout.states().size());
      boolean transposed = reading.flags().transpose();
      layout.forEach(
          true, (from, to, cell, weight, line) -> digits.add(transposed ? to : from, cell, weight));
      rounding = digits;
    }
    return rounding.slack(state);
  }
}
