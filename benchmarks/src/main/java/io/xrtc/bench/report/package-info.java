/**
 * Figures, their targets, and the Markdown and SVG that show them. For the main thread alone.
 */
@NullMarked
package io.xrtc.bench.report;

import org.jspecify.annotations.NullMarked;
