/** Lyapunov functions of a program, and proofs of their drift on all its states. */
@NullMarked
package org.chainfold.drift;

import org.jspecify.annotations.NullMarked;
