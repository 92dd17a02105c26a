package org.chainfold.io.table;

import java.util.List;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;

/**
 * A CSV or TSV file: finds where the data begins, and whether it is a square or a list of edges.
 */
@Internal
public final class TableFile {
  private final TextFile file;
  private final Reading reading;
  private final Cells cells;
  private final List<Cells.Row> sample;

  public TableFile(TextFile file, Reading reading) {
    this.file = file;
    this.reading = reading;
    cells = new Cells(file, true);
    sample = cells.sample();
  }

  public ModelParts read() {
    for (int index = 0; index < sample.size(); index++) {
      EdgeList.Columns columns = EdgeList.Columns.named(sample.get(index), file);
      if (columns != null) {
        sample.subList(0, index + 1).clear();
        return new EdgeList(file, reading, cells).read(columns);
      }
    }
    while (sample.size() > 1 && isTitle(sample.get(0), sample.get(1))) {
      sample.remove(0);
    }
    if (sample.stream().flatMap(row -> row.cells().stream()).noneMatch(CellNumbers::isNumber)) {
      throw file.fileError(
          "this is no model that chainfold knows: expected the PRISM language, .tra, DRN, Matrix"
              + " Market, or a CSV table of numbers");
    }
    while (hasEmptyMargin()) {
      cells.skipColumns(1);
    }
    if (isEdgeList()) {
      if (CellNumbers.isText(sample.get(0).cell(2))) {
        sample.remove(0);
      }
      reading.note("Read as a list of source, target and weight.");
      return new EdgeList(file, reading, cells).read(new EdgeList.Columns(0, 1, 2, 3, null));
    }
    return new SquareTable(file, reading, cells).read();
  }

  private static boolean hasNoNumber(Cells.Row row) {
    return row.cells().stream().noneMatch(CellNumbers::isNumber);
  }

  private static boolean isTitle(Cells.Row row, Cells.Row next) {
    List<String> filled = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    boolean namesNext = !next.cell(0).isEmpty() && row.cells().contains(next.cell(0));
    boolean headerFollows =
        next.size() > 1 && next.cells().stream().skip(1).noneMatch(CellNumbers::isNumber);
    return CellNumbers.isText(filled.get(0))
        && !namesNext
        && (filled.size() == 1 || headerFollows || (hasNoNumber(row) && hasNoNumber(next)));
  }

  // Without names, an empty first column is one of zeros.
  private boolean hasEmptyMargin() {
    return sample.stream().allMatch(row -> row.cell(0).isEmpty())
        && sample.stream().anyMatch(row -> row.cells().stream().anyMatch(CellNumbers::isText))
        && sample.get(sample.size() - 1).cells().stream().anyMatch(CellNumbers::isText);
  }

  private boolean isEdgeList() {
    List<Cells.Row> body =
        CellNumbers.isText(sample.get(0).cell(2)) ? sample.subList(1, sample.size()) : sample;
    if (body.isEmpty()
        || sample.get(0).cell(0).isEmpty()
        || !body.stream().allMatch(row -> row.size() == 3)) {
      return false;
    } else if (body.stream()
        .allMatch(row -> CellNumbers.isText(row.cell(0)) && CellNumbers.isText(row.cell(1)))) {
      return true;
    } else if (!body.stream()
        .allMatch(
            row ->
                Fields.wholeOrNegative(row.cell(0)) >= 0
                    && Fields.wholeOrNegative(row.cell(1)) >= 0)) {
      return false;
    }
    // In a list, a weight of 0 would be pointless.
    boolean hasZeroWeight = body.stream().anyMatch(row -> Fields.valueOrNaN(row.cell(2)) == 0);
    if (body.size() == 3
        && !hasZeroWeight
        && !body.stream().allMatch(row -> row.cells().equals(List.of("0", "0", "1")))) {
      throw file.error(
          body.get(0).line(),
          "these three rows could be a matrix or a list of transitions; put from,to,weight above a"
              + " list, or name the rows of a matrix");
    }
    return body.size() != 3
        && !(hasZeroWeight && body.size() == 4 && SquareTable.isCounting(body.get(0)));
  }
}
