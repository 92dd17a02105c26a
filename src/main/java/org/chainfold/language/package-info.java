/** Expressions, their compiler, and the explorer of guarded commands. */
@NullMarked
package org.chainfold.language;

import org.jspecify.annotations.NullMarked;
