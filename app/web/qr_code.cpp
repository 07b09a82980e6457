#include "app/web/qr_code.hpp"

#include <array>
#include <memory>
#include <stdexcept>

#include <qrencode.h>

namespace talkaround::app {

std::vector<std::string> qr_code_of(const std::string& text) {
    constexpr int border = 4;
    const std::unique_ptr<QRcode, void (*)(QRcode*)> code(QRcode_encodeString8bit(text.c_str(), 0, QR_ECLEVEL_L),
                                                          QRcode_free);
    if (!code) {
        throw std::runtime_error("the address is too long for a QR code");
    }
    const int side = code->width + 2 * border;
    std::vector rows(side, std::string(side, '0'));
    for (int module = 0; module < code->width * code->width; ++module) {
        if ((code->data[module] & 1U) != 0) {
            rows[border + module / code->width][border + module % code->width] = '1';
        }
    }
    return rows;
}

std::string qr_code_for_terminal(const std::string& text) {
    constexpr std::array blocks{" ", "▀", "▄", "█"};
    std::vector<std::string> rows = qr_code_of(text);
    rows.push_back(rows.back());
    std::string picture;
    for (std::size_t row = 0; row + 1 < rows.size(); row += 2) {
        picture += "\x1B[30;107m";
        for (std::size_t column = 0; column < rows[row].size(); ++column) {
            picture += blocks.at((rows[row][column] - '0') + 2 * (rows[row + 1][column] - '0'));
        }
        picture += "\x1B[0m\n";
    }
    return picture;
}

}  // namespace talkaround::app
