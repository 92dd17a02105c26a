package org.chainfold.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.io.text.Csv;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;
import org.jgrapht.nio.graphml.GraphMLImporter;
import org.jgrapht.util.SupplierUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RoundTripTest {
  private static final List<String> NAMES =
      List.of("=1+1", "a\"b", "<script>", "'=x", "p, q", "@home", "\u00fc;", "-x");

  @TempDir Path folder;

  private Path written(String name, OutputFiles.Content content) {
    new OutputFiles().add(folder.resolve(name), content).write();
    return folder.resolve(name);
  }

  @ParameterizedTest
  @EnumSource
  void chainsComeBackBitForBit(Family family) throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 10; trial++) {
      ChainType type = ChainType.values()[trial % 2];
      MarkovChain chain = Family.chain(family.weights(1 + random.nextInt(15), random), type);
      double[][] weights = Fixtures.dense(chain.weights());
      double[] reward = random.doubles(chain.states(), -5, 5).toArray();
      int start = random.nextInt(chain.states());
      written(
          "m.lab",
          out ->
              MatrixWriter.labels(out, Map.of("init", BitSet.valueOf(new long[] {1L << start}))));
      written("m.srew", out -> MatrixWriter.stateRewards(out, "a\"b", reward));
      Model back =
          new ModelReader().read(written("m.tra.gz", out -> MatrixWriter.transitions(out, chain)));
      assertThat(back.chain().type()).isEqualTo(type);
      assertThat(Fixtures.dense(back.chain().weights())).isDeepEqualTo(weights);
      assertThat(back.initial()).isEqualTo(Distributions.point(chain.states(), start));
      assertThat(back.reward("a\"b")).isEqualTo(reward);
      Path market = written("m.mtx", out -> MatrixWriter.matrixMarket(out, chain.weights()));
      assertThat(Fixtures.dense(new ModelReader().type(type).read(market).chain().weights()))
          .isDeepEqualTo(weights);

      Graph<String, DefaultWeightedEdge> graph =
          new DirectedWeightedPseudograph<>(
              SupplierUtil.createStringSupplier(), DefaultWeightedEdge::new);
      GraphMLImporter<String, DefaultWeightedEdge> importer = new GraphMLImporter<>();
      importer.setSchemaValidation(false);
      Path xml =
          written(
              "m.graphml",
              out ->
                  GraphWriter.graphMl(
                      out, chain.graph(), state -> NAMES.get(state % NAMES.size())));
      importer.importGraph(graph, new StringReader(Files.readString(xml)));
      assertThat(Fixtures.dense(MarkovChain.fromGraph(graph, type).weights()))
          .isDeepEqualTo(weights);
    }
  }

  @Test
  void distributionsComeBackBitForBitUnderAnyNames() throws IOException {
    Path file =
        written(
            "m.csv",
            out -> {
              Csv.row(out, List.of("from", "to", "rate"));
              for (String name : NAMES) {
                Csv.row(out, List.of(name, NAMES.get(0), 2.0));
              }
            });
    Model model = new ModelReader().read(file);
    assertThat(IntStream.range(0, NAMES.size()).mapToObj(model::stateName)).isEqualTo(NAMES);
    for (int seed = 0; seed < 40; seed++) {
      List<double[]> columns = List.of(Distributions.random(NAMES.size(), seed));
      Path csv =
          written("p.csv", out -> DistributionWriter.csv(out, model, List.of("step 1"), columns));
      for (Path start :
          List.of(csv, written("p.txt", out -> DistributionWriter.text(out, columns)))) {
        assertThat(new ModelReader().initial(start.toString()).read(file).initial())
            .isEqualTo(columns.get(0));
      }
      assertThat(Files.readAllLines(csv)).noneMatch(line -> line.matches("\"?[=+@-].*"));
    }
  }

  @Test
  void aFailedWriteLeavesEverythingAsItWas() {
    Path first = Fixtures.write(folder, "first.txt", "old");
    OutputFiles files =
        new OutputFiles()
            .add(first, "new")
            .add(
                folder.resolve("second.txt"),
                out -> {
                  throw new IOException("No space left on device");
                });
    assertThatThrownBy(files::write)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no space left");
    assertThat(first).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("first.txt");
  }
}
