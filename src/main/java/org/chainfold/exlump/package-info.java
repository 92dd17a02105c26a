/** Aggregation by merging states whose incoming probabilities agree, exactly or nearly. */
@NullMarked
package org.chainfold.exlump;

import org.jspecify.annotations.NullMarked;
