/** Reading models and writing results: {@link org.chainfold.io.ModelReader} is the entry point. */
@NullMarked
package org.chainfold.io;

import org.jspecify.annotations.NullMarked;
