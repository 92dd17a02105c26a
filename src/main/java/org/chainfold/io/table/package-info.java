/** Tables as people keep them, for chains and for starts. */
@NullMarked
package org.chainfold.io.table;

import org.jspecify.annotations.NullMarked;
