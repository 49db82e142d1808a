package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.plugin.InstantiationContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the LV2 features that a plugin is given at instantiation. */
final class Features {
    /**
     * The supported features that have no data. Each is a promise that the host keeps, or a property of the plugin that
     * it understands.
     */
    private static final List<String> DATALESS = List.of(
            Uris.CORE + "isLive",
            Uris.CORE + "inPlaceBroken",
            Uris.CORE + "hardRTCapable",
            Uris.PORT_PROPS + "supportsStrictBounds",
            Uris.STATE + "loadDefaultState",
            Uris.STATE + "threadSafeRestore",
            Uris.BUF_SIZE + "fixedBlockLength",
            Uris.BUF_SIZE + "coarseBlockLength",
            Uris.NO_PRE_RUN);

    private Features() {}

    /** Returns the features for one instance. Throws if the plugin requires a feature that is not among them. */
    static FeatureList offer(
            Description description,
            Node node,
            InstantiationContext context,
            @Nullable Worker worker,
            PathFeatures paths) {
        Pointer handle = node.borrow();
        FeatureList features = new FeatureList()
                .add(Uris.EXT + "urid#map", Urids.MAP)
                .add(Uris.EXT + "urid#unmap", Urids.UNMAP)
                .addKernel(Uris.EXT + "uri-map", null, "ph_lv2_uri_to_id")
                .addKernel(Uris.EXT + "event", null, "ph_lv2_count_event", "ph_lv2_count_event")
                .add(Uris.OPTIONS + "options", Options.build(context, description.wantsFixedBlocks()))
                .add(Uris.BUF_SIZE + "boundedBlockLength", null)
                .addKernel(Uris.EXT + "log#log", handle, "ph_lv2_log_printf", "ph_lv2_log_vprintf")
                .addKernel(Uris.STATE + "freePath", null, "ph_lv2_free_text")
                .add(Uris.STATE + "makePath", paths.makePath())
                .addKernel(
                        "http://kx.studio/ns/lv2ext/control-input-port-change-request", handle, "ph_lv2_request_change")
                .addKernel(
                        "http://www.darkglass.com/lv2/ns/lv2ext/control-port-state-update",
                        handle,
                        "ph_lv2_update_port_state")
                .add(Uris.LICENSE + "feature", Licences.FEATURE);
        if (worker != null) {
            features.addKernel(Uris.WORKER + "schedule", worker.borrow(), "ph_worker_schedule");
        }
        // mapPath is offered only if it is required, because a plugin that finds it here may keep it and ignore the one
        // that comes with a save.
        if (description.requiredFeatures().contains(Uris.STATE + "mapPath")) {
            features.add(Uris.STATE + "mapPath", paths.mapPath());
        }
        for (String feature : description.features()) {
            boolean powerOfTwo = feature.equals(Uris.BUF_SIZE + "powerOf2BlockLength");
            if (DATALESS.contains(feature) || (powerOfTwo && Integer.bitCount(context.period()) == 1)) {
                features.add(feature, null);
            }
        }
        for (String required : description.requiredFeatures()) {
            if (!features.has(required)) {
                throw Lv2Plugin.cannotStart(
                        description, "it requires the feature " + required + ", which this host lacks");
            }
        }
        return features;
    }
}
