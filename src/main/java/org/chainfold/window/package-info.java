/** The window: the few states that hold the mass, with what leaves them as the bound. */
@NullMarked
package org.chainfold.window;

import org.jspecify.annotations.NullMarked;
