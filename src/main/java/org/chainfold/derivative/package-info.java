/** Derivatives of values by all constants at once, from one solve forwards and one backwards. */
@NullMarked
package org.chainfold.derivative;

import org.jspecify.annotations.NullMarked;
