/** The PRISM language: the front end for its models and its properties. */
@NullMarked
package org.chainfold.language.prism;

import org.jspecify.annotations.NullMarked;
