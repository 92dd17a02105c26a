package org.chainfold.compare.study;

import org.chainfold.linalg.Internal;

/** One measured value: the plot it belongs to, its line, and its place. */
@Internal
public record Point(String panel, String series, double x, double y) {}
