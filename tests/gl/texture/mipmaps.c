/* SPDX-License-Identifier: MIT
 * Mipmaps end up in the right levels and layers, and stay there.
 */
#include <string.h>

#include "support/immediate.h"
#include "support/program.h"

#define LAYERS    12
#define LEVELS    3
#define SIDE      4
#define UNTOUCHED 9

static void
fill_layer(GLuint texture, int level, int layer, uint8_t value)
{
   glClearTexSubImage(texture, level, 0, 0, layer, SIDE >> level, SIDE >> level, 1, GL_RED,
                      GL_UNSIGNED_BYTE, &value);
}

struct view {
   GLenum of, target;
   int first_level, first_layer, layers;
};

static void
check_generated(struct view v)
{
   const int layers = v.of == GL_TEXTURE_CUBE_MAP ? 6 : LAYERS;
   GLuint texture, view;
   glCreateTextures(v.of, 1, &texture);
   if (v.of == GL_TEXTURE_CUBE_MAP)
      glTextureStorage2D(texture, LEVELS, GL_R8, SIDE, SIDE);
   else
      glTextureStorage3D(texture, LEVELS, GL_R8, SIDE, SIDE, layers);
   for (int i = 0; i < LEVELS * layers; i++)
      fill_layer(texture, i / layers, i % layers,
                 i / layers == v.first_level ? 100 + i % layers : UNTOUCHED);

   glGenTextures(1, &view);
   glTextureView(view, v.target, texture, GL_R8, v.first_level, LEVELS, v.first_layer, v.layers);
   CHECK_ERROR(glGenerateTextureMipmap(view), GL_NO_ERROR);

   uint8_t last[LAYERS];
   glGetTextureImage(texture, LEVELS - 1, GL_RED, GL_UNSIGNED_BYTE, sizeof(last), last);
   for (int layer = 0; layer < layers; layer++) {
      const bool is_set = (layer >= v.first_layer && layer < v.first_layer + v.layers) ||
                          v.first_level == LEVELS - 1;
      CHECK(last[layer] == (is_set ? 100 + layer : UNTOUCHED),
            "a view 0x%x of 0x%x leaves %d in layer %d", v.target, v.of, last[layer], layer);
   }
}

TEST(a_view_generates_the_mipmaps_of_its_own_layers, ON_FBO_1)
{
   static const struct view views[] = {
      {GL_TEXTURE_2D_ARRAY, GL_TEXTURE_2D, 0, 2, 1},
      {GL_TEXTURE_2D_ARRAY, GL_TEXTURE_2D, LEVELS - 1, 2, 1},
      {GL_TEXTURE_2D_ARRAY, GL_TEXTURE_2D_ARRAY, 1, 3, 4},
      {GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP, 0, 5, 6},
      {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_2D, 0, 4, 1},
      {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_2D_ARRAY, 0, 1, 3},
      {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_CUBE_MAP_ARRAY, 0, 0, 6},
      {GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_CUBE_MAP, 1, 6, 6},
   };
   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   for (int i = 0; i < COUNT_OF(views); i++)
      check_generated(views[i]);
}

/* The size that Mesa guesses from the smallest level is wrong, so it has to move them all. */
TEST(the_levels_of_a_1d_array_may_come_in_any_order, ON_FBO_1)
{
   enum {
      WIDTH = 10,
      ROWS = 3,
      LAST = 3,
   };
   uint8_t texels[WIDTH * ROWS];
   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   glBindTexture(GL_TEXTURE_1D_ARRAY, 7);
   for (int level = LAST; level >= 0; level--) {
      memset(texels, 50 + level, sizeof(texels));
      glTexImage2D(GL_TEXTURE_1D_ARRAY, level, GL_R8, WIDTH >> level, ROWS, 0, GL_RED,
                   GL_UNSIGNED_BYTE, texels);
   }

   glViewport(0, 0, LAST + 1, 1);
   use_new_program(NULL, "#version 130\n uniform sampler1DArray rows;\n"
                         "void main() {\n"
                         "   gl_FragColor = texelFetch(rows, ivec2(0, 2), int(gl_FragCoord.x));\n"
                         "}\n");
   draw_box(-1, -1, 2, 2, 0);
   for (int level = 0; level <= LAST; level++)
      CHECK_PIXEL(target, level, 0, (50u + level) << 24 | 0xff, 0);
}
