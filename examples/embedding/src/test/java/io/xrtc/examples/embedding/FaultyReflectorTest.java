package io.xrtc.examples.embedding;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import io.xrtc.bgp.contract.RtcContract;
import io.xrtc.examples.embedding.FaultyReflector.Mistake;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** The kit fails a host that is wrong, at the case that is there for that mistake. */
@Tag("faulty")
class FaultyReflectorTest {
    private static final ThreadLocal<Mistake> MISTAKE = new ThreadLocal<>();

    // Most rows wait out the kit's patience, so they wait side by side.
    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FILTERS_NOTHING                      | aPeThatAsksForNothingGetsNothing            | [1, 2, 3], not []
            SENDS_ONLY_WHEN_A_FILTER_CHANGES     | aFurtherRouteOfAVpnIsSentToo                | route
            SENDS_NO_WITHDRAWAL                  | aRouteStaysUntilItsLastTargetIsWithdrawn    | [1, 3], not [3]
            SENDS_NO_MEMBERSHIP                  | theHostAsksItsClientsForWhatTheOthersImport | the default membership
            SENDS_A_PREFIX_ONCE                  | aRouteThatChangesAnotherAttributeIsSentAgain | route 2 again
            WITHDRAWS_BEFORE_EACH_ANNOUNCEMENT   | aRouteThatChangesAnotherAttributeIsSentAgain | route 2 flapped
            ENDS_THE_RIB_AT_ONCE                 | theEndOfTheRoutesWaitsForBothForms          | VPNv4 ended before
            IGNORES_ROUTE_REFRESH                | aRouteRefreshSendsWhatTheFilterLetsThrough  | route 2 again
            KEEPS_THE_ROUTES_OF_A_CLOSED_SESSION | theRoutesOfAPeThatLeftAreWithdrawn          | [4], not []
            READS_ONE_TARGET                     | eachPeGetsTheRoutesOfItsTargets             | [2], not [2, 3]
            TAKES_A_ROUTE_ORIGIN_FOR_A_TARGET    | aRouteOriginIsNoTarget                      | [2, 4], not [2]
            TAKES_THE_FIRST_AS_FOR_THE_ORIGIN    | theOriginOfARouteIsTheLastAsOfItsPath       | [5], not [4]
            READS_NO_XXC                         | aPeGetsTheUnionOfBothForms                  | [2, 5], not [2, 4, 5]
            ASSUMES_THE_XXC_CAPABILITY           | aPeWithoutTheCapabilityGetsOnlyTransitiveXxcs | the XXCs of route 4
            """)
    void theCasePassesTheRightHostAndFailsTheWrongOne(Mistake mistake, String name, String complaint) {
        assertEquals(1, run(Mistake.NONE, name).getTestsSucceededCount(), "cases that the right host passed");

        var failures = run(mistake, name).getFailures();
        assertEquals(1, failures.size(), "cases that the wrong host failed");
        String message = assertInstanceOf(AssertionError.class, failures.get(0).getException())
                .getMessage();
        assertTrue(message.contains(complaint), message);
    }

    private static TestExecutionSummary run(Mistake mistake, String name) {
        MISTAKE.set(mistake);
        var request = LauncherDiscoveryRequestBuilder.request()
                .selectors(selectMethod(Examined.class, name))
                .enableImplicitConfigurationParameters(false)
                .build();
        var summary = new SummaryGeneratingListener();
        LauncherFactory.create().execute(request, summary);
        return summary.getSummary();
    }

    /** Surefire passes over a nested class, so only {@link #run} starts this. */
    static class Examined extends RtcContract {
        private BgpListener listener;

        @Override
        protected InetSocketAddress start() {
            listener = new FaultyReflector(MISTAKE.get()).listen(new InetSocketAddress("127.0.0.1", 0));
            return listener.address();
        }

        @Override
        protected void stop() {
            listener.close();
        }

        @Override
        protected Duration patience() {
            return MISTAKE.get() == Mistake.NONE ? super.patience() : Duration.ofSeconds(2);
        }
    }
}
