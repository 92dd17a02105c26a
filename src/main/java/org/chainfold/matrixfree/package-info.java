/** Chains of programs whose products need no matrix: synchronous factors, and windows of tiles. */
@NullMarked
package org.chainfold.matrixfree;

import org.jspecify.annotations.NullMarked;
