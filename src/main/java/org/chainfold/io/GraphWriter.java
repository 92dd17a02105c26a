package org.chainfold.io;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.Map;
import java.util.function.IntFunction;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.jgrapht.Graph;
import org.jgrapht.nio.Attribute;
import org.jgrapht.nio.DefaultAttribute;
import org.jgrapht.nio.ExportException;
import org.jgrapht.nio.dot.DOTExporter;
import org.jgrapht.nio.graphml.GraphMLExporter;

/** Writes a chain's graph for drawing, with a caption on each vertex. */
@Internal
public final class GraphWriter {
  private GraphWriter() {}

  /** Graphviz's DOT. */
  public static void dot(Writer out, Graph<Integer, Integer> graph, IntFunction<String> caption)
      throws IOException {
    DOTExporter<Integer, Integer> exporter = new DOTExporter<>(vertex -> "b" + vertex);
    // The exporter escapes quotes only; Graphviz also reads backslashes and entities in a label.
    exporter.setVertexAttributeProvider(
        vertex -> label(caption.apply(vertex).replace("\\", "\\\\").replace("&", "&amp;")));
    exporter.setEdgeAttributeProvider(
        edge -> label(Numbers.significant(graph.getEdgeWeight(edge), 4)));
    // It also hides faults of the writer that it is given.
    StringWriter text = new StringWriter();
    exporter.exportGraph(graph, text);
    out.append(text.getBuffer());
  }

  /** GraphML, with exact weights. */
  public static void graphMl(Writer out, Graph<Integer, Integer> graph, IntFunction<String> caption)
      throws IOException {
    GraphMLExporter<Integer, Integer> exporter = new GraphMLExporter<>(vertex -> "b" + vertex);
    exporter.setExportEdgeWeights(true);
    exporter.setExportVertexLabels(true);
    exporter.setVertexLabelAttributeName("label");
    exporter.setVertexAttributeProvider(vertex -> label(caption.apply(vertex)));
    StringWriter text = new StringWriter();
    try {
      exporter.exportGraph(graph, text);
    } catch (ExportException e) {
      throw new IOException("a state's name cannot be put into XML", e);
    }
    out.append(text.getBuffer());
  }

  private static Map<String, Attribute> label(String text) {
    return Map.of("label", DefaultAttribute.createAttribute(text));
  }
}
