/** Aggregation onto a Krylov subspace, by the Arnoldi iteration. */
@NullMarked
package org.chainfold.arnoldi;

import org.jspecify.annotations.NullMarked;
