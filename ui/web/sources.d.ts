// The bundler gives a QML file as its text.
declare module "*.qml" {
    const text: string;
    export default text;
}
