package io.xrtc.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;

/** Draws panels of lines as one SVG, two to a row. The x axis is logarithmic, and the y axis starts at 0. */
public final class Plot {
    private static final int WIDTH = 440;
    private static final int HEIGHT = 280;
    private static final int LEFT = 60;
    private static final int RIGHT = WIDTH - 44;
    private static final int TOP = 40;
    private static final int BOTTOM = HEIGHT - 54;
    private static final int LEGEND = 36;
    private static final int LEGEND_STEP = 200;

    /** Okabe and Ito's colours, which the colour-blind can tell apart. */
    private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7");

    /** A point is a sample's median, with a bar from its least to its greatest value. */
    public record Line(String name, SortedMap<Integer, Samples> points) {}

    /** All panels have the same lines in the same order, and a panel's lines have the same two or more x values. */
    public record Panel(String title, String across, List<Line> lines) {}

    private final StringBuilder svg = new StringBuilder();

    private Plot() {}

    public static String draw(List<Panel> panels) {
        var plot = new Plot();
        int height = LEGEND + HEIGHT * ((panels.size() + 1) / 2);
        plot.add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'"
                        + " font-family='sans-serif' font-size='12' fill='#222'>",
                2 * WIDTH, height);
        plot.add("<rect width='100%%' height='100%%' fill='white'/>");
        plot.legend(panels.get(0).lines());
        for (int i = 0; i < panels.size(); i++) {
            plot.add("<g transform='translate(%d %d)'>", i % 2 * WIDTH, LEGEND + i / 2 * HEIGHT);
            plot.panel(panels.get(i));
            plot.add("</g>");
        }
        return plot.svg + "</svg>\n";
    }

    private void legend(List<Line> lines) {
        for (int i = 0; i < lines.size(); i++) {
            int x = LEFT + i * LEGEND_STEP;
            add("<path d='M%d 20h20' stroke='%s' stroke-width='3'/>", x, COLOURS.get(i));
            add("<text x='%d' y='24'>%s</text>", x + 26, lines.get(i).name());
        }
    }

    private void panel(Panel panel) {
        double greatest = panel.lines().stream()
                .flatMap(line -> line.points().values().stream())
                .mapToDouble(sample -> sample.percentile(100))
                .max()
                .orElseThrow();
        double step = roundStep(greatest / 5);
        int steps = (int) Math.ceil(greatest / step);
        SortedMap<Integer, Samples> first = panel.lines().get(0).points();
        var scale = new Scale(first.firstKey(), first.lastKey(), steps * step);

        add("<text x='%d' y='22' font-size='13' font-weight='bold'>%s</text>", LEFT, panel.title());
        for (int i = 0; i <= steps; i++) {
            double y = scale.y(i * step);
            add("<path d='M%d %.1fH%d' stroke='%s'/>", LEFT, y, RIGHT, i == 0 ? "#888" : "#e4e4e4");
            add("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 8, y + 4, Samples.digits(i * step));
        }
        for (int x : first.keySet()) {
            add("<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", scale.x(x), BOTTOM + 18, Samples.digits(x));
        }
        add("<text x='%d' y='%d' text-anchor='middle'>%s</text>", (LEFT + RIGHT) / 2, BOTTOM + 38, panel.across());
        for (int i = 0; i < panel.lines().size(); i++) {
            line(panel.lines().get(i), COLOURS.get(i), scale);
        }
    }

    private void line(Line line, String colour, Scale scale) {
        List<String> corners = new ArrayList<>();
        line.points().forEach((at, sample) -> {
            double x = scale.x(at);
            double y = scale.y(sample.median());
            double low = scale.y(sample.percentile(0));
            add("<path d='M%.1f %.1fV%.1f' stroke='%s'/>", x, low, scale.y(sample.percentile(100)), colour);
            add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x, y, colour);
            corners.add(String.format(Locale.ROOT, "%.1f,%.1f", x, y));
        });
        add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", String.join(" ", corners), colour);
    }

    /** The least of 1, 2 and 5 times a power of ten that is no smaller. */
    private static double roundStep(double least) {
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        double digit = least / power;
        return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is Error Prone's, which is not on the class path.
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private record Scale(double firstX, double lastX, double topY) {
        double x(double value) {
            return LEFT + (RIGHT - LEFT) * Math.log(value / firstX) / Math.log(lastX / firstX);
        }

        double y(double value) {
            return BOTTOM - (BOTTOM - TOP) * value / topY;
        }
    }
}
