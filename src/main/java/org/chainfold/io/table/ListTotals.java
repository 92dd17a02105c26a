package org.chainfold.io.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.Numbers;
import org.chainfold.io.matrix.Sums;
import org.chainfold.io.text.Fields;

/**
 * Tells the rows of a list that add up others from those of a state that is called Total or All.
 */
record ListTotals(Edges edges, CellNumbers numbers, ListColumns columns, LeftOut leftOut) {
  /** Leaves the rows out if they hold sums, and adds them to the edges if they cannot be such. */
  void settle(List<Cells.Row> rows) {
    if (rows.isEmpty()) {
      return;
    }
    Map<String, Double> out = new HashMap<>();
    Map<String, Double> into = new HashMap<>();
    for (int edge = 0; edge < edges.size(); edge++) {
      double weight = weight(edges.row(edge));
      out.merge(edges.names().get(edges.source(edge)), weight, Double::sum);
      into.merge(edges.names().get(edges.target(edge)), weight, Double::sum);
    }
    double all = out.values().stream().mapToDouble(Double::doubleValue).sum();
    // A row that names a state is the total of that state, and any other the grand total.
    ToDoubleFunction<Cells.Row> expected =
        row ->
            edges.has(source(row)) || edges.has(target(row))
                ? out.getOrDefault(source(row), into.getOrDefault(target(row), 0.0))
                : all;
    List<Cells.Row> full =
        rows.stream().filter(row -> !source(row).isEmpty() && !target(row).isEmpty()).toList();
    List<Cells.Row> wrong =
        full.stream().filter(row -> misses(row, expected.applyAsDouble(row))).toList();
    if (full.size() == rows.size() && 2 * wrong.size() > rows.size()) {
      rows.forEach(row -> edges.add(row, source(row), target(row)));
    } else if (wrong.isEmpty() && (rows.size() > 1 || !edges.has(source(rows.get(0))))) {
      rows.forEach(row -> leftOut.line("the total", row.text(), row.line()));
    } else {
      Cells.Row row = wrong.isEmpty() ? rows.get(0) : wrong.get(0);
      throw row.error(
          "%s may be a total or a transition; the other weights sum to %s. Remove the totals; or"
              + " rename the state if it is one",
          Fields.shown(row.text()), Numbers.plain(expected.applyAsDouble(row)));
    }
  }

  private boolean misses(Cells.Row row, double sum) {
    return Math.abs(weight(row) - sum) > Sums.MOST_ROUNDED * weight(row);
  }

  private String source(Cells.Row row) {
    return row.cell(columns.source().index());
  }

  private String target(Cells.Row row) {
    return row.cell(columns.target().index());
  }

  private double weight(Cells.Row row) {
    return numbers.value(row, columns.weight().index());
  }
}
