/** Properties, and their reduction to solves and equations. */
@NullMarked
package org.chainfold.check;

import org.jspecify.annotations.NullMarked;
