package org.chainfold.io.reduction;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Fingerprint;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Valuations;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;

/** The file with a row for each state: its number, its name, and then its labels and rewards. */
final class StateList {
  static final String NAME = "states.csv";

  private static final Pattern SETTING =
      Pattern.compile("[(,](\\w+)=(-?\\d{1,10}|true|false)(?=[,)])");

  private StateList() {}

  private static List<IntToDoubleFunction> measures(Model model) {
    List<IntToDoubleFunction> all = new ArrayList<>();
    model.labelNames().stream()
        .map(model::label)
        .forEach(holds -> all.add(state -> holds.get(state) ? 1 : 0));
    model.rewardNames().stream()
        .map(model::reward)
        .forEach(values -> all.add(state -> values[state]));
    return all;
  }

  static void write(Writer out, Model model) throws IOException {
    Csv.row(
        out,
        Stream.of(List.of("state", "name"), model.labelNames(), model.rewardNames())
            .flatMap(List::stream)
            .toList());
    List<IntToDoubleFunction> measures = measures(model);
    StringBuilder line = new StringBuilder();
    for (int state = 0; state < model.chain().states(); state++) {
      line.setLength(0);
      line.append(state).append(',').append(Csv.quoted(model.stateName(state)));
      for (IntToDoubleFunction measure : measures) {
        double value = measure.applyAsDouble(state);
        line.append(',')
            .append(value == (int) value ? Integer.toString((int) value) : Double.toString(value));
      }
      out.append(line.append('\n'));
    }
  }

  /** Of its values, and of the letters and digits of its names, which no editor changes. */
  static String checksum(Model model) {
    Fingerprint sum = new Fingerprint();
    IntStream.range(0, model.chain().states())
        .forEach(state -> sum.addPlain(model.stateName(state)));
    measures(model)
        .forEach(
            measure ->
                sum.add(IntStream.range(0, model.chain().states()).mapToDouble(measure).toArray()));
    return sum.toString();
  }

  /** Reads so many rows, whose names are in the second column and whose measures follow. */
  static Model read(
      Path path, ChainType type, int states, List<String> labels, List<String> rewards) {
    List<String> names = new ArrayList<>();
    double[][] values = new double[labels.size() + rewards.size()][states];
    InputFile.read(
        path,
        Reading.plain(),
        input -> {
          TextFile file = input.text();
          Csv.next(file);
          for (List<String> row = Csv.next(file); row != null; row = Csv.next(file)) {
            if (row.size() < 2 + values.length
                || names.size() == states
                || !row.get(0).equals(Integer.toString(names.size()))) {
              throw file.error(
                  "this is not the row of state " + names.size() + ReductionReader.DAMAGED);
            }
            for (int i = 0; i < values.length; i++) {
              values[i][names.size()] = Fields.number(row.get(2 + i), file);
            }
            names.add(row.get(1));
          }
          Fields.requireCount(states, names.size(), "states", "reduce the model again", file);
          return names;
        });
    ModelParts parts = named(type, states, names::get);
    parts.valuate(new Named(names));
    Model model = parts.model(Distributions.point(states, 0), true, List.of());
    for (int i = 0; i < values.length; i++) {
      double[] own = values[i];
      model =
          i < labels.size()
              ? model.withLabel(labels.get(i), state -> own[state] != 0)
              : model.withReward(rewards.get(i - labels.size()), state -> own[state]);
    }
    return model;
  }

  static ModelParts named(ChainType type, int states, IntFunction<String> names) {
    ModelParts parts = new ModelParts(MarkovChain.still(type, states));
    parts.nameStates(names);
    return parts;
  }

  /** The variables that names such as (x=1,up=true) show. */
  private record Named(List<String> names, List<MatchResult> first) implements Valuations {
    Named(List<String> names) {
      this(
          names,
          names.get(0).endsWith(")")
              ? SETTING.matcher(names.get(0)).results().toList()
              : List.of());
    }

    @Override
    public List<String> variables() {
      return first.stream().map(setting -> setting.group(1)).toList();
    }

    @Override
    public boolean isBoolean(int variable) {
      return first.get(variable).group(2).endsWith("e");
    }

    @Override
    public void read(int state, int[] values) {
      Matcher setting = SETTING.matcher(names.get(state));
      for (int i = 0; i < first.size(); i++) {
        if (!setting.find() || !setting.group(1).equals(first.get(i).group(1))) {
          throw new InputException(
              "the name "
                  + Fields.shown(names.get(state))
                  + " has no value of "
                  + first.get(i).group(1));
        }
        values[i] =
            isBoolean(i)
                ? setting.group(2).equals("true") ? 1 : 0
                : (int) Fields.valueOrNaN(setting.group(2));
      }
    }
  }
}
