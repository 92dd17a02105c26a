package org.chainfold.compare.study;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Averages the values that land on the same point of the same line. */
final class Means {
  private final Map<Point, DoubleArrayList> values = new LinkedHashMap<>();

  void add(String panel, String series, double x, double y) {
    values.computeIfAbsent(new Point(panel, series, x, 0), place -> new DoubleArrayList()).add(y);
  }

  List<Point> points() {
    List<Point> points = new ArrayList<>();
    values.forEach(
        (place, all) -> {
          double mean = all.doubleStream().sum() / all.size();
          points.add(new Point(place.panel(), place.series(), place.x(), mean));
        });
    return points;
  }
}
