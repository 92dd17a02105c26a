/** The smallest aggregation: its exact size, the floor below it, and two methods that come near. */
@NullMarked
package org.chainfold.smallest;

import org.jspecify.annotations.NullMarked;
