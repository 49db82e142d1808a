package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Drives headless Chromium by mouse, keyboard and touch. Each step waits for the elements that it needs. */
final class Browser implements AutoCloseable {
    private static final int MAX_TABS = 200;

    private final ChromeDriver driver;
    private int gestures;

    Browser() {
        ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
        options.addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--remote-debugging-pipe");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(":"))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new AssertionError(program + " is not installed"));
    }

    /** Opens a view of the panel on a screen of this size. A narrow one is a phone's, which is touched. */
    void open(int port, String view, int width, int height) {
        resize(width, height);
        driver.get("http://127.0.0.1:" + port + "/#" + view);
    }

    void resize(int width, int height) {
        boolean phone = width < height;
        devTools(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", phone));
        devTools("Emulation.setTouchEmulationEnabled", Map.of("enabled", phone));
    }

    private void devTools(String command, Map<String, Object> parameters) {
        driver.executeCdpCommand(command, parameters);
    }

    /** Returns how many taps, swipes, typed texts and chosen files there have been since the last call. */
    int takeGestures() {
        int count = gestures;
        gestures = 0;
        return count;
    }

    /** Returns the middle of an element, which must be on the screen and uncovered, since scrolling would be a gesture too. */
    private List<Number> middleOf(String selector) {
        List<List<Number>> found = new ArrayList<>();
        eventually(() -> {
            List<?> point = (List<?>) driver.executeScript(
                    "const e = arguments[0], r = e.getBoundingClientRect(), p = [r.x + r.width / 2, r.y + r.height / 2];"
                            + " return !e.disabled && e.contains(document.elementFromPoint(...p)) ? p : [];",
                    atRest(selector));
            assertThat(point).as(selector + " can be touched").isNotEmpty();
            found.add(point.stream().map(Number.class::cast).toList());
        });
        return found.get(0);
    }

    void tap(String selector) {
        swipe(selector, 0, 0);
    }

    void swipe(String selector, double right, double down) {
        List<Number> start = middleOf(selector);
        int moves = right == 0 && down == 0 ? 0 : 12;
        for (int i = 0; i <= moves; i++) {
            double share = i / 12.0;
            Map<String, Object> point = Map.of(
                    "x",
                    start.get(0).doubleValue() + share * right,
                    "y",
                    start.get(1).doubleValue() + share * down);
            devTools(
                    "Input.dispatchTouchEvent",
                    Map.of("type", i == 0 ? "touchStart" : "touchMove", "touchPoints", List.of(point)));
        }
        devTools("Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
        gestures++;
    }

    void swipeTo(String selector, String target) {
        swipe(
                selector,
                0,
                middleOf(target).get(1).doubleValue()
                        - middleOf(selector).get(1).doubleValue());
    }

    /** Chooses a file, which takes one tap to open the picker and one in it. */
    void chooseFile(String selector, Path file) {
        middleOf(selector);
        find(selector).sendKeys(file.toString());
        gestures += 2;
    }

    void saveScreenshot(Path file) throws IOException {
        atRest("body");
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    /** Leaves the page, and returns the messages that it wrote to the browser's log. */
    List<String> leave() {
        List<String> errors = driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
        driver.get("about:blank");
        return errors;
    }

    static String labelled(String label) {
        return "[aria-label='" + label + "']";
    }

    static String jack(String port) {
        return "[data-port='" + port + "']";
    }

    /** Parses a selector, which is either CSS or an equals sign followed by a button's text. */
    private static By by(String selector) {
        return selector.startsWith("=")
                ? By.xpath("(//button[contains(., '" + selector.substring(1) + "')])[last()]")
                : By.cssSelector(selector);
    }

    WebElement find(String selector) {
        return driver.findElement(by(selector));
    }

    int count(String selector) {
        return driver.findElements(by(selector)).size();
    }

    void await(String selector) {
        eventually(() -> find(selector));
    }

    void awaitText(String text) {
        eventually(() -> assertThat(find("body").getText()).contains(text));
    }

    void awaitAttribute(String selector, String name, String value) {
        eventually(() -> assertThat(find(selector).getAttribute(name)).isEqualTo(value));
    }

    /** Returns an element once it has stopped moving. The layout moves for a moment after the board has changed. */
    private WebElement atRest(String selector) {
        WebElement[] found = {null};
        eventually(() -> {
            found[0] = find(selector);
            Object before = found[0].getRect();
            driver.executeAsyncScript(
                    "const done = arguments[0]; let left = 8; const wait = () => left-- ? requestAnimationFrame(wait) : done(); wait();");
            assertThat(found[0].getRect()).isEqualTo(before);
        });
        return found[0];
    }

    void click(String selector) {
        eventually(() -> atRest(selector).click());
    }

    /** Clicks at the middle of an element, even if another element covers that point. */
    void clickOn(String selector) {
        new Actions(driver).click(atRest(selector)).perform();
    }

    void hold(String selector) {
        new Actions(driver).clickAndHold(atRest(selector)).perform();
    }

    void release() {
        new Actions(driver).release().perform();
    }

    /** Drags an element in a single action chain, because the driver forgets between chains that the button is down. */
    void drag(String selector, int right, int down) {
        new Actions(driver)
                .clickAndHold(atRest(selector))
                .moveByOffset(right / 2, down / 2)
                .moveByOffset(right / 2, down / 2)
                .release()
                .perform();
    }

    void dragCable(String from, String to) {
        WebElement end = atRest(jack(to) + " .react-flow__handle");
        new Actions(driver)
                .clickAndHold(atRest(jack(from) + " .react-flow__handle"))
                .moveByOffset(10, 10)
                .moveToElement(end)
                .release()
                .perform();
    }

    void type(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
        gestures++;
    }

    void tabTo(String selector) {
        await(selector);
        for (int tabs = 0; !driver.switchTo().activeElement().equals(find(selector)); tabs++) {
            assertThat(tabs).as("presses of Tab on the way to " + selector).isLessThan(MAX_TABS);
            type(Keys.TAB);
        }
    }

    void press(String selector) {
        tabTo(selector);
        type(Keys.ENTER);
    }

    @Override
    public void close() {
        driver.quit();
    }
}
