/** Experiments that a small definition file describes, with results beside published values. */
@NullMarked
package org.chainfold.compare.study;

import org.jspecify.annotations.NullMarked;
