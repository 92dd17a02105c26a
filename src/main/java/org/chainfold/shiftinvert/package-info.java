/** Shift-and-invert Arnoldi: stiff chains in a few dozen solves. */
@NullMarked
package org.chainfold.shiftinvert;

import org.jspecify.annotations.NullMarked;
