package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.List;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Drives headless Chromium by mouse and keyboard. Each step waits for the elements that it needs. */
final class Browser implements AutoCloseable {
    private static final int MAX_TABS = 200;

    private final ChromeDriver driver;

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

    void open(int port, int width) {
        driver.manage().window().setSize(new Dimension(width, 900));
        driver.get("http://127.0.0.1:" + port + "/");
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
